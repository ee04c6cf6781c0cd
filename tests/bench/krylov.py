"""The sections on characteristic and minimal polynomials."""

import math
import random
from functools import partial

from fields import with_limit
from report import VERDICT, Table, at_least, at_most, milliseconds, power
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, random_matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from timing import best_times, seconds_of, uncached
from workloads import SEED, chosen_primes

import sage_rpm
from sage_rpm import linalg

# By characteristic: the size, and the least ratio.
TARGETS = {2: (1000, 10), 3: (1000, 2), 65521: (1000, 5), 2**61 - 1: (1000, 2), 0: (300, 3)}


def flint_timer(A, expected):
    """A timer of python-flint, which holds the newest FLINT and must find the same polynomial."""
    try:
        import flint
    except ImportError:
        return lambda: math.inf
    p, given = int(A.base_ring().characteristic()), (*A.dimensions(), list(map(int, A.list())))
    B = flint.nmod_mat(*given, p) if p else flint.fmpz_mat(*given)
    found = []

    def timer():
        seconds = seconds_of(lambda: found.append(B.charpoly()))
        assert list(map(int, found.pop().coeffs())) == list(map(int, expected))
        return seconds

    return timer


def cell(seconds):
    return milliseconds(seconds) if seconds < math.inf else "-"


def charpoly(options):
    print("A dash: Sage took longer than the limit, or python-flint is not installed.")
    times = "ours, ms:9", "minpoly, ms:11", "Sage, ms:9", "FLINT, ms:9"
    table = Table("p:8", "n:5", *times, *VERDICT)
    for p in [p for p in options.p or TARGETS if p == 0 or (p < 2**64 and ZZ(p).is_prime())]:
        size, target = TARGETS.get(p, (1000, None))
        for n in options.n or [size]:
            set_random_seed(SEED)
            A = random_matrix(GF(p), n) if p else random_matrix(ZZ, n, x=-64, y=64)
            timers = [uncached(linalg.charpoly, A), uncached(linalg.minpoly, A)]
            ours, peers = best_times(timers, options.seconds), [math.inf] * 2
            if not options.no_peers:
                sages = with_limit(uncached(type(A).charpoly, A), options.limit)
                flints = flint_timer(A, linalg.charpoly(A))
                peers = [best_times([timer], options.seconds)[0] for timer in (sages, flints)]
            is_judged = n == size and min(peers) < math.inf
            verdict = at_least(min(peers) / ours[0], target if is_judged else None)
            table.row(power(p) if p else "ZZ", n, *map(cell, (*ours, *peers)), *verdict)


def structured_matrices(ring, n):
    set_random_seed(SEED)
    S = sage_rpm.random_matrix_with_rank_profile_matrix(matrix.identity(ring, n))
    inverse = linalg.inverse(S)

    def nilpotent(sizes):
        """Jordan blocks of those sizes, the last as often as fits, under a random similarity."""
        J, start = matrix(ring, n, n), 0
        for size in sizes + sizes[-1:] * n:
            for i in range(start + 1, min(start + size, n)):
                J[i - 1, i] = 1
            start += size
        return linalg.product(linalg.product(S, J), inverse)

    yield "scalar", matrix.identity(ring, n)
    order = random.Random(SEED).sample(range(n), n)
    yield "permutation", matrix.identity(ring, n).matrix_from_rows(order)
    blocks = [random_matrix(ring, min(10, n - k)) for k in range(0, n, 10)]
    yield "blocks of 10", block_diagonal_matrix(blocks, sparse=False)
    yield "nilpotent, 2", nilpotent([2])
    yield "nilpotent, n/10", nilpotent([n // 10 + 1])
    yield "nilpotent, n/2 and 1", nilpotent([n // 2, 1])
    yield "nilpotent, all sizes", nilpotent(list(range(math.isqrt(2 * n), 0, -1)))


def invariants(options):
    table = Table("p:8", "n:5", "matrix:-20", "charpoly, ms:12", "minpoly, ms:11", *VERDICT)
    for p in chosen_primes(options, [2, 3, 65521]):
        for n in options.n or [1000]:
            uniform = uncached(linalg.charpoly, random_matrix(GF(p), n))
            for name, A in structured_matrices(GF(p), n):
                timers = [uniform, uncached(linalg.charpoly, A), uncached(linalg.minpoly, A)]
                unit, *ours = best_times(timers, options.seconds)
                table.row(power(p), n, name, *map(cell, ours), *at_most(ours[0] / unit, 3))


def hecke(options):
    from sage.modular.modsym.modsym import ModularSymbols

    def decompose(level, dimensions):
        space = ModularSymbols(level, use_cache=False)
        seconds = seconds_of(space.decomposition)
        dimensions.add(tuple(part.dimension() for part in space.decomposition()))
        return seconds

    print("ModularSymbols(N).decomposition(), and the characteristic polynomial of T_2 there.")
    times = "Sage, ms:9", "accelerated:11", "ratio:6", "T_2, ms:8", "uniform, ms:11"
    table = Table("N:6", "n:5", *times)
    for level in options.n or [389, 701]:
        dimensions = set()
        timer = partial(decompose, level, dimensions)
        sages, ours = best_times([timer, sage_rpm.accelerated()(timer)], options.seconds)
        assert len(dimensions) == 1
        T = ModularSymbols(level).hecke_matrix(2).__copy__()
        matrices = T, random_matrix(ZZ, T.nrows(), x=-1, y=2)
        each = best_times([uncached(linalg.charpoly, A) for A in matrices], options.seconds / 5)
        table.row(
            level, T.nrows(), cell(sages), cell(ours), f"{sages / ours:.2f}", *map(cell, each)
        )
