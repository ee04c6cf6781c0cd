"""Sparse input loses its empty rows and columns, and nothing else changes."""

import pytest
from oracles import STRATEGIES, ones, profile
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from samples import RINGS, ROUTES, sample

from sage_rpm._basics import tuning

HUGE = 10**6


def spread(A, nrows, ncols, rng):
    """``A`` with empty rows and columns slipped in, and where its own went."""
    rows = sorted(rng.sample(range(nrows), A.nrows()))
    cols = sorted(rng.sample(range(ncols), A.ncols()))
    entries = {(rows[i], cols[j]): x for (i, j), x in A.dict().items()}
    return matrix(A.base_ring(), nrows, ncols, entries, sparse=True), rows, cols


@pytest.mark.parametrize("name", ROUTES)
def test_factors_are_those_of_the_dense_matrix(name, rng):
    for _ in range(4):
        S, _, _ = spread(sample(RINGS[name], 5, 5, rng, rank=rng.randint(2, 4)), 11, 9, rng)
        D = S.dense_matrix()
        for strategy in STRATEGIES:
            assert tuple(S.pluq(*strategy)) == tuple(D.pluq(*strategy))
        assert S.leu() == D.leu() and S.bruhat() == D.bruhat()
        assert S.pluq().left_kernel_matrix() == D.pluq().left_kernel_matrix()


def test_product_search_is_the_same_without_going_dense(rng, monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_AREA", 0)
    monkeypatch.setattr(tuning, "MOST_PADDING", 0)
    for _ in range(10):
        S, _, _ = spread(sample(GF(7), 6, 6, rng), 12, 15, rng)
        b = S * vector(GF(7), range(15))
        for options in [
            *(s for s in STRATEGIES if s[0] == "product"),
            (None, *STRATEGIES[0][1:], "tile", 1),
        ]:
            F, G = S.pluq(*options), S.dense_matrix().pluq(*options)
            assert tuple(F) == tuple(G) and F.solve_right(b) == G.solve_right(b)


@pytest.mark.parametrize("name", ["GF(7)", "GF(2^64-59)", "QQ", "GF(5)[x]"])
def test_a_million_rows_and_columns(name, rng):
    A = sample(RINGS[name], 5, 6, rng, rank=4)
    S, rows, cols = spread(A, HUGE, HUGE, rng)
    truth = [(rows[i], cols[j]) for i, j in profile(A)]
    R = S.rank_profile_matrix()
    assert R.parent() is S.parent() and ones(R) == truth
    assert S.row_rank_profile() == tuple(i for i, _ in truth)
    assert S.column_rank_profile(rows[3]) == tuple(sorted(j for i, j in truth if i < rows[3]))
    assert sorted(S.pluq("product").pivots()) == truth
    assert S.pluq("row", "transposition", "transposition").rank() == 4


def test_what_cannot_fit_is_refused():
    S = matrix(GF(2**31 - 1), 10 * HUGE, 10 * HUGE, {(5, 7): 1})
    for call in (lambda: S.rank_profile_matrix(sparse=False), lambda: S.pluq(algorithm="tile")):
        with pytest.raises(MemoryError, match=r"\d"):
            call()
    with pytest.raises(MemoryError, match=r"\d"):
        matrix(GF(2**31 - 1), HUGE, HUGE, {(5, 7): 1}).leu()


def test_the_sparse_keyword():
    for A in (matrix(GF(7), [[0, 2], [3, 4]], sparse=given) for given in (False, True)):
        for sparse in (False, True):
            for R in (A.rank_profile_matrix(sparse), A.pluq().pivoting_matrix(sparse=sparse)):
                assert R.is_sparse() == sparse and ones(R) == [(0, 1), (1, 0)]
