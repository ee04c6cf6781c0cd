"""The parts of a PLUQ, asked for one at a time."""

import pickle
from itertools import product

import pytest
from oracles import STRATEGIES
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from samples import RINGS, ROUTES, sample, samples

HUGE = 10**9


def check_parts(A, F):
    rows, cols, L, U = F.row_order(), F.column_order(), F.lower(), F.upper()
    assert type(rows) is type(cols) is tuple and {type(k) for k in rows + cols} <= {int}
    assert (sorted(rows), sorted(cols)) == (list(range(A.nrows())), list(range(A.ncols())))
    assert tuple(zip(rows, cols))[: F.rank()] == F.pivots()
    assert A.matrix_from_rows_and_columns(rows, cols) == L * U
    assert all(i >= j for i, j in L.dict()) and all(i <= j for i, j in U.dict())
    assert all(L[k, k] == 1 and U[k, k] for k in range(F.rank()))
    assert all(M.is_mutable() and M.is_sparse() == A.is_sparse() for M in (L, U))


@pytest.mark.parametrize("name", ROUTES)
def test_the_parts_multiply_to_the_permuted_matrix(name, rng):
    for A in samples(RINGS[name], 12, rng):
        A = A.sparse_matrix() if rng.random() < 0.5 else A
        F = A.pluq(*rng.choice(STRATEGIES))
        check_parts(A, F)
        check_parts(A, pickle.loads(pickle.dumps(F)))
        assert A[F.row_order(), F.column_order()] == F.lower() * F.upper()
        assert (F.lower(), F.upper()) == tuple(F)[1:3]
    for shape, sparse in product([(0, 0), (0, 3), (3, 0), (2, 2)], [False, True]):
        A = matrix(RINGS[name], *shape, sparse=sparse)
        check_parts(A, A.pluq())


def scattered(block, shape, rng):
    """The block on random lines of a sparse matrix, the very first ones among them."""
    rows, cols = (
        rng.sample([*range(4), *rng.sample(range(4, size), 4)], count)
        for size, count in zip(shape, block.dimensions())
    )
    entries = {(rows[i], cols[j]): x for (i, j), x in block.dict().items()}
    return matrix(block.base_ring(), *shape, entries, sparse=True)


@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_a_matrix_that_is_mostly_empty(strategy, rng):
    for name in rng.sample(["GF(7)", "QQ", "GF(5)[x]"], 2):
        A = scattered(sample(RINGS[name], 6, 6, rng, rank=3), (66000, 67000), rng)
        F = A.pluq(*strategy)
        row, col = (
            {line: k for k, line in enumerate(o)} for o in (F.row_order(), F.column_order())
        )
        L, U, found = F.lower().dict(), F.upper().dict(), {}
        for ((i, k), x), ((t, j), y) in product(L.items(), U.items()):
            if k == t:
                found[i, j] = found.get((i, j), 0) + x * y
        expected = {(row[i], col[j]): x for (i, j), x in A.dict().items()}
        assert {place: x for place, x in found.items() if x} == expected


@pytest.mark.parametrize("ring", [GF(2**31 - 1), QQ["x"], AA], ids=["GF(p)", "QQ[x]", "AA"])
@pytest.mark.parametrize("move", ["rotation", "transposition"])
def test_a_huge_sparse_matrix(ring, move):
    A = matrix(ring, HUGE, HUGE, {(5, 7): 2, (5, 10**8): 3, (10**7, 7): 4, (10**7, 10**8): 6})
    F = A.pluq("lexicographic", move, move)
    for G in (F, pickle.loads(pickle.dumps(F))):
        L, U = G.lower(), G.upper()
        assert (L.dimensions(), L.dict()) == ((HUGE, 1), {(0, 0): 1, (10**7, 0): 2})
        assert (U.dimensions(), U.dict()) == ((1, HUGE), {(0, 0): 2, (0, 10**8): 3})
    for call in (F.row_order, F.column_order, lambda: latex(F)):
        with pytest.raises(MemoryError, match=r"\d [GTPE]B"):
            call()


def test_one_short_side_is_enough_for_its_parts():
    F = matrix(QQ, 3, HUGE, {(1, 10**8): 2, (2, 10**8): 1}).pluq()
    assert F.row_order() == (1, 0, 2) and F.lower().list() == [1, 0, QQ(1) / 2]


def test_latex_has_the_four_factors_in_order():
    F = matrix(QQ, [[0, 0, 0], [0, 0, 3], [2, 3, 1]]).pluq()
    *parts, rest = str(latex(F)).replace("\n\\under", "\\under").split("\\underbrace")[::-1]
    assert not rest
    assert parts[::-1] == [f"{{{latex(M)}}}_{{{name}}}" for name, M in zip("PLUQ", F)]
    with pytest.raises(MemoryError):
        latex(matrix(GF(7), 10**6, 10**6, {(3, 4): 1}).pluq())
