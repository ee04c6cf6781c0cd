"""Comparing our answers with those of Sage's methods, in all that a program can see of them."""

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix, Vector, parent
from samples import ALL_RINGS, sample

RINGS = {name: ring for name, ring in ALL_RINGS.items() if name != "QQ(t)"}
RINGS["GF(5)(x)"] = RINGS["GF(5)[x]"].fraction_field()


def described(x):
    if isinstance(x, Matrix):
        return type(x), x.parent(), x.is_mutable(), x.subdivisions(), x.__copy__().list()
    if isinstance(x, Vector):
        return type(x), x.parent(), x.is_mutable(), x.list()
    if isinstance(x, (tuple, list)):
        return type(x), [described(item) for item in x]
    return type(x), parent(x), x


def outcome(function, *arguments, **keywords):
    try:
        return described(function(*arguments, **keywords))
    except Exception as error:
        return type(error)


def cases(ring, sparse, rng):
    """Yield empty, zero, singular, invertible, wide, tall, subdivided and immutable matrices."""
    shapes = (0, 0, 0), (0, 2, 0), (2, 0, 0), (2, 3, 0), (1, 1, 1), (4, 4, 4), (4, 4, 2)
    for k, (m, n, rank) in enumerate(
        (*shapes, (3, 5, 3), (3, 5, 2), (5, 3, 3), (5, 3, 2), (4, 4, 4))
    ):
        A = matrix(sample(ring, m, n, rng, rank), sparse=sparse)
        if k % 3 == 2 and m and n:
            A.subdivide(1, 2)
        if k % 4 == 1:
            A.set_immutable()
        yield A


def right_sides(A, rng):
    """Yield some with a solution and some likely without, and some that do not fit."""
    ring, (m, n) = A.base_ring(), A.dimensions()
    X = sample(ring, n, 2, rng, rank=min(n, 2))
    B = matrix(ring, m, 2, scalar_product(A, X), sparse=A.is_sparse())
    yield from (B, B.column(0), B[:, :0], vector(ring, [1] * (m + 1)), None)
    yield sample(ring, m, 3, rng, rank=min(m, 3))
    yield vector(ZZ, range(m))
    if type(A).__name__ != "Matrix_mod2_dense":  # there it crashes Sage
        yield B.sparse_matrix().column(1)


def scalar_product(A, B):
    """The entries of the product, by no matrix arithmetic of Sage's."""
    rows, columns, inner = range(A.nrows()), range(B.ncols()), range(A.ncols())
    return [sum(A[i, k] * B[k, j] for k in inner) for i in rows for j in columns]


def sage_can_solve(ring, sparse):
    """Sage 9.5 has a TypeError for every sparse system modulo a small prime."""
    A = matrix(ring, 2, 2, 1, sparse=sparse)
    return outcome(A.solve_right, A) is not TypeError
