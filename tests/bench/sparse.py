"""Sections on sparse matrices, and on saving."""

import math
from operator import methodcaller

import peers
import sparse_workloads as make
from costs import peak_extra_bytes
from fields import with_limit
from report import VERDICT, Table, at_least, at_most, milliseconds, progress
from sage.matrix.special import random_matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from timing import best_times, forget, seconds_of, uncached

import sage_rpm

PHAT, SAGE = "PHAT", "Sage's rank()"

# description, ring, matrix of a size, its own size, a size for a quick run, peer, floor
CASES = [
    ("Rips, edges by triangles", 2, make.rips, 120, 12, PHAT, 1),
    ("image of noise, edges by squares", 2, make.image, 400, 12, PHAT, 1),
    ("chessboard", 2, make.chessboard, 7, 4, PHAT, 1),
    ("Rips, edges by triangles", 3, make.rips, 120, 12, SAGE, 5),
    ("chessboard", 42013, make.chessboard, 7, 4, SAGE, 3),
    ("simplex, 4-faces by 3-faces", 32003, make.simplex, 28, 8, SAGE, 3),
    ("simplex, 4-faces by 3-faces", 0, make.simplex, 20, 8, SAGE, 1),
    ("Macaulay, quadrics in degree 6", 32003, make.macaulay, 9, 3, SAGE, 5),
    ("3 ones a column", 2, lambda R, n: make.scattered(R, n, 2 * n, 3), 8000, 40, SAGE, 5),
    ("chessboard", 2**61 - 1, make.chessboard, 6, 4, SAGE, 20),
    ("chessboard, 3 rooks", 32003, lambda R, n: make.chessboard(R, n, 3), 5, 4, SAGE, 1),
    ("3 entries a column", 32003, lambda R, n: make.scattered(R, n, n, 3), 1000, 40, SAGE, 1),
    ("3 entries a column", 0, lambda R, n: make.scattered(R, n, n, 3), 1000, 40, SAGE, 1),
    ("a quarter full", 32003, lambda R, n: make.scattered(R, n, 35 * n, n // 4), 100, 8, SAGE, 1),
    ("a quarter full", 0, lambda R, n: make.scattered(R, n, 35 * n, n // 4), 100, 8, SAGE, 1),
]


def sparse(options):
    print(f"The whole row_rank_profile() call. Sage is stopped after {options.limit:g} s.")
    columns = "matrix:-33", "p:7", "size:15", "entries:7", "ours, ms:9", "peer, ms:9"
    table = Table(*columns, *VERDICT, "peer:-15")
    for description, p, build, own_size, quick_size, peer, floor in CASES:
        progress(description)
        A = build(GF(p) if p else ZZ, quick_size if options.n else own_size)
        rank, ours = len(A.row_rank_profile()), uncached(sage_rpm.row_rank_profile, A)
        if peer == SAGE or options.no_peers:
            peer, theirs = SAGE, with_limit(uncached(methodcaller("rank"), A), options.limit)
            times = best_times([ours, theirs], options.seconds)
            if times[1] < math.inf and A.rank() != rank:
                raise AssertionError(f"the rank differs from Sage's in {A.parent()}")
        else:
            with peers.Race(["phat_by_rows", "phat_by_columns"], A, rank, options.output) as race:
                times = best_times([ours, race], options.seconds)
                peer = peers.NAMES[race.leaders()[0]]
        ratio, *verdict = at_least(
            min(times[1], options.limit) / times[0], None if options.n else floor
        )
        cells = (
            (milliseconds(times[1]), ratio) if times[1] < math.inf else ("stopped", f"> {ratio}")
        )
        size = "{} x {}".format(*A.dimensions())
        entries = len(A.nonzero_positions())
        name = "2^61-1" if p > 2**60 else p or "ZZ"
        table.row(description, name, size, entries, milliseconds(times[0]), *cells, *verdict, peer)


def scaling(options):
    table = Table("matrix:-24", "order:8", "profile, ms:11", "P, L, U, Q, ms:14", "peak, MB:9")
    ring, orders = GF(32003), options.n or (10**4, 10**5, 10**6)
    cases = [("tridiagonal, GF(32003)", make.band, ring, order) for order in orders]
    cases.append(("whole filtration, GF(2)", make.filtration, GF(2), 10 if options.n else 125))
    for description, build, base, size in cases:
        progress(f"{description}, {size}")
        A = build(base, size)

        def factors(A=A):
            return tuple(A.pluq())

        forget(A)
        peak = peak_extra_bytes(factors)
        timers = [uncached(sage_rpm.row_rank_profile, A), uncached(factors, A)]
        times = best_times(timers, options.seconds / 4)
        table.row(description, A.nrows(), *map(milliseconds, times), f"{peak / 1e6:.0f}")


def saving(options):
    print("loads(dumps(x)) for the PLUQ, and for the matrix itself.")
    table = Table("matrix:-22", "n:7", "PLUQ, ms:9", "matrix, ms:10", *VERDICT, "PLUQ, kB:9")
    cases = [
        (f"GF({p})", lambda n, p=p: random_matrix(GF(p), n), 2000) for p in (2, 7, 251, 131071)
    ]
    cases += [
        ("GF(2^61-1)", lambda n: random_matrix(GF(2**61 - 1), n), 500),
        ("GF(2^8)", lambda n: random_matrix(GF(2**8, "a"), n), 1000),
        ("ZZ", lambda n: random_matrix(ZZ, n, x=-99, y=100), 1000),
        ("QQ", lambda n: random_matrix(QQ, n, num_bound=99, den_bound=99), 500),
        ("tridiagonal, GF(32003)", lambda n: make.band(GF(32003), n), 10**5),
    ]
    for description, build, own_size in cases:
        progress(description)
        A = build(options.n[0] if options.n else own_size)
        F = A.__copy__().pluq()
        if loads(dumps(F)).pivots() != F.pivots():
            raise AssertionError(f"saving changes the pivots in {A.parent()}")
        timers = [lambda x=x: seconds_of(lambda: loads(dumps(x))) for x in (F, A)]
        ours, theirs = best_times(timers, options.seconds)
        verdict = at_most(ours / theirs, None if options.n else 1)
        size = f"{len(dumps(F)) / 1e3:.0f}"
        table.row(description, A.nrows(), milliseconds(ours), milliseconds(theirs), *verdict, size)
