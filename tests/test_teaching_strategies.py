"""The strategy table and the counterexamples, against an elimination on lists of bits."""

from functools import cache
from itertools import product

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_rpm import counterexample, strategy_table

KEYS = {
    "lexicographic": lambda i, j: (i, j),
    "reverse_lexicographic": lambda i, j: (j, i),
    "product": lambda i, j: (max(i, j), i, j),
    "row": lambda i, j: (i, -j),
    "column": lambda i, j: (j, -i),
}
MOVES = ("rotation", "transposition")
STRATEGIES = list(product(KEYS, MOVES, MOVES))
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
EXPECTED = dict(zip(STRATEGIES, (cell for search in KEYS for cell in REVEALS[search])))


def rank(rows):
    span = {0}
    for row in rows:
        span |= {vector ^ row for vector in span}
    return len(span).bit_length() - 1


@cache
def true_pivots(bits, n):
    """The definition, on rows whose bit j is column j."""
    rho = [
        [rank(row % 2**j for row in bits[:i]) for j in range(n + 1)] for i in range(len(bits) + 1)
    ]
    cells = product(range(len(bits)), range(n))
    return [
        (i, j) for i, j in cells if rho[i + 1][j + 1] - rho[i][j + 1] > rho[i + 1][j] - rho[i][j]
    ]


@cache
def found_pivots(bits, n, strategy):
    bits, rows, cols, pivots = list(bits), list(range(len(bits))), list(range(n)), []
    while places := [
        (a, b) for a, i in enumerate(rows) for b, j in enumerate(cols) if bits[i] >> j & 1
    ]:
        place = min(places, key=lambda place: KEYS[strategy[0]](*place))
        i, j = rows[place[0]], cols[place[1]]
        pivots.append((i, j))
        bits = [row ^ bits[i] if row >> j & 1 else row for row in bits]
        for lines, k, move in zip((rows, cols), place, strategy[1:]):
            if move == "transposition":
                lines[k] = lines[0]
            del lines[k if move == "rotation" else 0]
    return pivots


def misses(bits, n, claim, strategy):
    return VIEWS[claim](found_pivots(bits, n, strategy)) != VIEWS[claim](true_pivots(bits, n))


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
        assert not any(misses(bits, 3, claim, strategy) for bits in product(range(8), repeat=3))
        return

    assert A.base_ring() is GF(2) and A.is_mutable()
    nrows, ncols = A.dimensions()
    assert nrows * ncols <= 12 and max(nrows, ncols) <= 4
    F = A.pluq(search=strategy[0], row_permutation=strategy[1], column_permutation=strategy[2])
    bits = tuple(sum(int(entry) << j for j, entry in enumerate(row)) for row in A.rows())
    assert VIEWS[claim](F.pivots()) != VIEWS[claim](true_pivots(bits, ncols))

    for m, n in product(range(1, 12), repeat=2):
        smaller = m * n < nrows * ncols or m + n < nrows + ncols
        if smaller or (m, n) == (nrows, ncols):
            for rival in product(range(2**n), repeat=m):
                if smaller or sum(bin(row).count("1") for row in rival) < len(A.dict()):
                    assert not misses(rival, n, claim, strategy)


def test_refusals():
    with pytest.raises(ValueError, match="'rank_profile_matrix'"):
        counterexample("rank")
    with pytest.raises(ValueError, match="'product'"):
        counterexample("row_rank_profile", search="diagonal")
