"""Sections on matrices that are far harder for one method than for another."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from operator import methodcaller
from random import Random
from typing import Any

import filling_workloads as make
import sparse_workloads
from fields import with_limit
from report import VERDICT, Table, at_least, milliseconds, power, progress
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from timing import best_times, uncached

import sage_rpm
from sage_rpm import linalg

K = GF(32003)
Timer = Callable[[], float]


def side_for(A: Any) -> Any:
    rng = Random(0)
    return vector(A.base_ring(), [rng.randrange(100) for _ in range(A.nrows())])


def one_huge_entry(size: int, exponent: int) -> Any:
    rng = Random(0)
    A = matrix(ZZ, size, size, [rng.randrange(-127, 128) for _ in range(size * size)])
    A[size // 3, size // 2] = 3**exponent
    return A


def guessing(count: int) -> Any:
    """Its kernel holds the recurrences of a sum of seventh powers of binomial coefficients."""
    a = [sum(math.comb(n, k) ** 7 for k in range(n + 1)) for n in range(count + 6)]
    degrees = range(count * 5 // 32)
    return matrix(QQ, [[n**j * a[n + i] for i in range(6) for j in degrees] for n in range(count)])


def cases(n: int | None) -> Iterator[tuple[str, str, Timer, str, Timer, float | None]]:
    """Yield a matrix, a call and its timer, a rival and its timer, and the least ratio."""
    rank, det = methodcaller("rank"), methodcaller("det")
    A = make.arrow(K, n or 20000)
    yield "arrow", "rank", uncached(linalg.rank, A), "Sage", uncached(rank, A), 5
    A = make.sprinkled(K, n or 10000)
    yield "3 a row", "determinant", uncached(linalg.determinant, A), "Sage", uncached(det, A), 2
    for dimension, size in (2, 40000), (3, 8000):
        A = make.grid(K, n or size, dimension)
        ours, rival = uncached(linalg.rank, A), uncached(sage_rpm.pluq, A)
        yield f"grid in {dimension}D", "rank", ours, "pluq()", rival, 1
    for build, size in (make.votes, 8000), (make.unimodular, 2500):
        A, name = build(ZZ, n or size), f"{build.__name__}, ZZ"
        ours = uncached(partial(linalg.rank, proof=False), A)
        yield name, "rank, unproved", ours, "Sage", uncached(rank, A), 1
        ours, rival = (
            uncached(sage_rpm.row_rank_profile, A),
            uncached(sage_rpm.pluq, A.change_ring(K)),
        )
        yield name, "row profile", ours, "pluq() mod p", rival, 0.2
    A = make.grid(ZZ, n or 45**2)
    solve = partial(linalg.solve_right, B=side_for(A))
    yield "grid, ZZ", "solve", uncached(solve, A), "dense", uncached(solve, A.dense_matrix()), 1
    A = one_huge_entry(min(n or 30, 30), n or 63000)
    ours = uncached(partial(linalg.solve_right, B=side_for(A)), A)
    rival = uncached(methodcaller("solve_right", side_for(A)), A)
    yield "one huge entry", "solve", ours, "Sage", rival, 1
    A = guessing(n or 160)
    rival = uncached(partial(linalg.right_kernel_matrix, proof=False), A)
    yield "guessing, QQ", "pluq()", uncached(sage_rpm.pluq, A), "unproved kernel", rival, 1 / 3
    A = make.sprinkled(K, n or 1000)
    A += A.transpose()
    ours, rival = uncached(sage_rpm.ldlt, A), uncached(sage_rpm.ldlt, A.dense_matrix())
    yield "3 a row, A + A^T", "ldlt", ours, "dense", rival, 0.2


def race(ours: Timer, rival: Timer, options: Any) -> list[float]:
    """Return both times. One that passes the limit counts as the limit."""
    timers = [with_limit(timer, options.limit) for timer in (ours, rival)]
    return [min(time, options.limit) for time in best_times(timers, options.seconds / 4)]


def cliffs(options: Any) -> None:
    print(f"Over GF(32003) unless noted. A call is stopped after {options.limit:g} s.")
    columns = "matrix:-17", "call:-14", "ours, ms:9", "beside:-15", "its ms:9"
    table = Table(*columns, *VERDICT)
    for name, call, ours, rival_name, rival, floor in cases(options.n and options.n[0]):
        progress(name)
        mine, its = race(ours, rival, options)
        verdict = at_least(its / mine, None if options.n else round(floor or 0, 2))
        table.row(name, call, milliseconds(mine), rival_name, milliseconds(its), *verdict)


RINGS = GF(2), K, GF(2**61 - 1), GF(2**8, "a"), ZZ, QQ
STRUCTURES: dict[str, Callable[[Any, int], Any]] = {
    "arrow": make.arrow,
    "3 a row": make.sprinkled,
    "12 a row": partial(make.sprinkled, more=11),
    "grid": make.grid,
    "votes": make.votes,
    "unimodular": make.unimodular,
    "band": sparse_workloads.band,
    "simplex": lambda ring, size: sparse_workloads.simplex(ring, round(2.5 * size**0.26) + 2),
}
CALLS = "rank", "pivots", "determinant", "solve_right", "rref", "right_kernel_matrix"


def drawn(rng: Random, largest: int) -> tuple[str, Any]:
    ring, name = rng.choice(RINGS), rng.choice(list(STRUCTURES))
    A = STRUCTURES[name](ring, rng.randint(largest // 8 + 2, largest))
    if rng.random() < 0.5:
        A, name = make.shuffled(A), f"{name}, shuffled"
    if rng.random() < 0.3:
        A = A.matrix_from_rows(range(A.nrows() * 3 // 4))
        A = A.transpose() if rng.random() < 0.5 else A
    if not ring.is_finite() and rng.random() < 0.3:
        A[0, 0], name = 3**1000, f"{name}, a long entry"
    return name, A


def cliff_search(options: Any) -> None:
    """Print each drawn case in which Sage, or our own dense route, is the faster."""
    largest, count, slower = options.n[0] if options.n else 1000, 6 if options.n else 120, 0
    columns = "seed:4", "matrix:-34", "field:8", "size:11", "call:-19", "ours, ms:9"
    table = Table(*columns, "beside:-6", "its ms:9")
    for seed in range(count):
        rng = Random(seed)
        name, A = drawn(rng, largest)
        ring = A.base_ring()
        progress(f"{seed} of {count}")
        barred = ["determinant"] * (not A.is_square()) + ["right_kernel_matrix"] * (ring is ZZ)
        call = rng.choice([call for call in CALLS if call not in barred])
        arguments = [(A * side_for(A.transpose())).dense_vector()] if call == "solve_right" else []

        def ours(M: Any, call: str = call, arguments: Any = arguments) -> Any:
            return getattr(linalg, call)(M, *arguments)

        sages = uncached(methodcaller(call, *arguments), A)
        for beside, rival in ("Sage", sages), ("dense", uncached(ours, A.dense_matrix())):
            mine, its = race(uncached(ours, A), rival, options)
            if mine > its:
                slower += 1
                field, size = (
                    ring.cardinality() if ring.is_finite() else 0,
                    "{} x {}".format(*A.dimensions()),
                )
                label = power(field) if field > 10**6 else field or ("ZZ" if ring is ZZ else "QQ")
                table.row(
                    seed, name, label, size, call, milliseconds(mine), beside, milliseconds(its)
                )
    print(f"{slower} of {2 * count} rivals were the faster.")
