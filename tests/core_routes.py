"""One field for each route through the core, and quick ways to get large inputs over them."""

import random
from contextlib import contextmanager
from functools import cache

from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_rpm._native import core

DEFAULTS = ("lexicographic", "rotation", "rotation", "auto", 0)

ORDERS = {
    "GF(2)": 2,
    "GF(251)": 251,
    "GF(131071)": 131071,
    "GF(2^31-1)": 2**31 - 1,
    "GF(2^61-1)": 2**61 - 1,
    "GF(2^127-1)": 2**127 - 1,
    "GF(9)": 9,
    "GF(2^8)": 2**8,
    "GF(2^20)": 2**20,
    "GF(3^20)": 3**20,
}


@cache
def field(name):
    return GF(ORDERS[name], "a")


def random_elements(ring, count, seed=0):
    rng = random.Random(seed)
    p = int(ring.characteristic())
    if ring.order() == p:
        return [ring(rng.randrange(p)) for _ in range(count)]
    pool = [ring.zero()]
    for _ in range(ring.degree() + min(count, 200)):
        pool.append(pool[-1] * ring.gen() + ring(rng.randrange(p)))
    return rng.choices(pool, k=count)


def small_matrix(ring, n=24):
    """A random square matrix whose rank profile is not generic."""
    rng = random.Random(1)
    return matrix(
        ring, n, n, [x if rng.random() < 0.2 else 0 for x in random_elements(ring, n * n)]
    )


def large_storage(ring, n):
    """A dense invertible matrix: a unit triangular one, with its rows and columns shuffled."""
    rng = random.Random(2)
    seed = core.load(matrix(ring, 40, 40, random_elements(ring, 1600)))
    dense = seed.take(rng.choices(range(40), k=n), rng.choices(range(40), k=n))
    return dense.take(rng.sample(range(n), n), rng.sample(range(n), n), "lower")


def to_sage(storage, ring, **options):
    return storage.to_sage(MatrixSpace(ring, storage.nrows, storage.ncols, **options))


def eliminated(A):
    """The pivots and packed factors of A, from a new elimination."""
    storage = core.load(A)
    return storage.eliminate(*DEFAULTS), storage.to_sage(A.parent())


def factors_multiply_back(A):
    """Whether a new elimination of a square matrix is right, by Sage's own arithmetic."""
    (_, rows, cols), packed = eliminated(A)
    n, ring = A.nrows(), A.base_ring()
    L = matrix(ring, n, n, lambda i, j: packed[i, j] if i > j else int(i == j))
    U = matrix(ring, n, n, lambda i, j: packed[i, j] if i <= j else 0)
    return A.matrix_from_rows_and_columns(rows, cols) == L * U


@contextmanager
def threads(count):
    before = core.num_threads()
    core.set_num_threads(count)
    try:
        yield
    finally:
        core.set_num_threads(before)
