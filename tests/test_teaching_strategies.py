"""The strategy table and the counterexamples, against the definitions."""

from functools import cache
from itertools import product

import pytest
from oracles import SEARCHES, STRATEGIES, all_tables, eliminations, table_profile
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_rpm import counterexample, strategy_table

VIEWS = {
    "row_rank_profile": lambda pivots: {i for i, _ in pivots},
    "column_rank_profile": lambda pivots: {j for _, j in pivots},
    "rank_profile_matrix": set,
}
NOTHING, ROWS, COLUMNS = "nothing", "row rank profile", "column rank profile"
MATRIX = "rank profile matrix"
REVEALS = {  # rotations, rotating rows only, rotating columns only, transpositions
    "lexicographic": (MATRIX, ROWS, MATRIX, ROWS),
    "reverse_lexicographic": (MATRIX, MATRIX, COLUMNS, COLUMNS),
    "product": (MATRIX, ROWS, COLUMNS, NOTHING),
    "row": (ROWS,) * 4,
    "column": (COLUMNS,) * 4,
}
EXPECTED = dict(zip(STRATEGIES, (cell for search in SEARCHES for cell in REVEALS[search])))


true_pivots = cache(table_profile)


@cache
def found_pivots(table, strategy):
    return next(eliminations(table, 2, strategy, every_choice=False))[0]


def misses(table, claim, strategy):
    return VIEWS[claim](found_pivots(table, strategy)) != VIEWS[claim](true_pivots(table, 2))


def test_table_has_every_strategy():
    header, *lines = strategy_table()._rows
    assert header == ["search", "rows", "columns", "reveals", "preserves"]
    kept = ("rows, columns", "rows", "columns", "nothing") * 5
    assert lines == [
        [strategy[0].replace("_", " "), *strategy[1:], EXPECTED[strategy], preserves]
        for strategy, preserves in zip(STRATEGIES, kept)
    ]


@pytest.mark.parametrize("claim", VIEWS)
@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_counterexample_is_smallest_or_the_claim_is_guaranteed(strategy, claim):
    A = counterexample(claim, *strategy)
    assert (A is None) == (EXPECTED[strategy] in (MATRIX, claim.replace("_", " ")))
    if A is None:
        assert not any(misses(table, claim, strategy) for table in all_tables(2, 3, 3))
        return

    assert A.base_ring() is GF(2) and A.is_mutable()
    nrows, ncols = A.dimensions()
    assert nrows * ncols <= 12 and max(nrows, ncols) <= 4
    F = A.pluq(search=strategy[0], row_permutation=strategy[1], column_permutation=strategy[2])
    table = tuple(tuple(map(int, row)) for row in A.rows())
    assert VIEWS[claim](F.pivots()) != VIEWS[claim](true_pivots(table, 2))

    for m, n in product(range(1, 12), repeat=2):
        smaller = m * n < nrows * ncols or m + n < nrows + ncols
        if smaller or (m, n) == (nrows, ncols):
            for rival in all_tables(2, m, n):
                if smaller or sum(map(sum, rival)) < len(A.dict()):
                    assert not misses(rival, claim, strategy)


def test_refusals():
    with pytest.raises(ValueError, match="'rank_profile_matrix'"):
        counterexample("rank")
    with pytest.raises(ValueError, match="'product'"):
        counterexample("row_rank_profile", search="diagonal")
