"""The 20 strategies and the algorithms: what each reveals, and that all routes agree."""

from itertools import chain, product

import pytest
from oracles import (
    STRATEGIES,
    all_tables,
    eliminations,
    is_lower,
    is_permutation,
    is_upper,
    ones,
    planted,
    profile,
    table_profile,
)
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from samples import RINGS, ROUTES, sample, samples

import sage_rpm
from sage_rpm._engines.routes import plain_only
from sage_rpm._native import core

CLAIMS = {
    "row_rank_profile": lambda pivots: sorted(i for i, _ in pivots),
    "column_rank_profile": lambda pivots: sorted(j for _, j in pivots),
    "rank_profile_matrix": sorted,
}
ROW, COLUMN, MATRIX = ("row_rank_profile",), ("column_rank_profile",), tuple(CLAIMS)
# The paper's Table 1, completed. Rows rotate in the first two, columns in the first and third.
TABLE = {
    "lexicographic": [MATRIX, ROW, MATRIX, ROW],
    "reverse_lexicographic": [MATRIX, MATRIX, COLUMN, COLUMN],
    "product": [MATRIX, ROW, COLUMN, ()],
    "row": [ROW] * 4,
    "column": [COLUMN] * 4,
}
REVEALS = dict(zip(STRATEGIES, chain.from_iterable(TABLE.values())))
SCHEDULES = [
    *((s, "right_looking", None) for s in STRATEGIES),
    *((s, "auto", None) for s in STRATEGIES),
    *(
        ((search, "rotation", "rotation"), algorithm, threshold)
        for search in ("lexicographic", "reverse_lexicographic")
        for algorithm, threshold in [("crout", None), ("slab", None), ("slab", 1), ("slab", 3)]
    ),
    *(
        (("product", "rotation", "rotation"), algorithm, threshold)
        for algorithm, threshold in [
            ("left_looking", None),
            ("tile", None),
            ("tile", 1),
            ("tile", 3),
        ]
    ),
]


def fresh(A):
    return A.__copy__()


@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_table_cell_in_both_directions(strategy):
    """What is guaranteed holds for every choice of pivots; all else fails for some choice."""
    F = matrix(GF(2), 1, 1).pluq(*strategy)
    assert F.reveals() == REVEALS[strategy]
    witnesses, disordered = {}, set()
    for table in all_tables(2, 3, 3):
        truth = table_profile(table, 2)
        for pivots, rows, cols in eliminations(table, 2, strategy):
            for claim, read in CLAIMS.items():
                if read(pivots) != read(truth):
                    witnesses[claim] = table, pivots
            disordered |= {k for k, x in [("rows", rows), ("columns", cols)] if x != sorted(x)}
    assert F.reveals() == tuple(claim for claim in CLAIMS if claim not in witnesses)
    assert F.preserves() == tuple(k for k in ("rows", "columns") if k not in disordered)
    for table, pivots in witnesses.values():
        picks = iter(pivots)
        steps = sage_rpm.elimination_steps(
            matrix(GF(2), table), *strategy, choose=lambda _, picks=picks: next(picks)
        )
        assert [step.pivot for step in steps] == pivots


@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_pivots_and_permutations_are_the_documented_ones(strategy, rng):
    for table in all_tables(2, 3, 3):
        ((pivots, _, _),) = eliminations(table, 2, strategy, every_choice=False)
        assert list(matrix(GF(2), table).pluq(*strategy).pivots()) == pivots
    for A in samples(GF(3), 15, rng, largest=7):
        table = [list(map(int, row)) for row in A]
        ((pivots, rows, cols),) = eliminations(table, 3, strategy, every_choice=False)
        P, L, U, Q = F = A.pluq(*strategy)
        assert list(F.pivots()) == pivots
        assert [i for _, i in ones(P.transpose())] == [i for i, _ in pivots] + rows
        assert [j for _, j in ones(Q)] == [j for _, j in pivots] + cols
        assert is_lower(L, unit=True) and is_upper(U) and P * L * U * Q == A


@pytest.mark.parametrize("name", RINGS)
def test_every_route_gives_the_factors_of_the_plain_path(name, rng):
    """The differential test: each schedule, dense and sparse, against the plain path."""
    ring = RINGS[name]
    for A in samples(ring, 3 if name in ROUTES else 1, rng, largest=9 if ring.is_finite() else 5):
        truth = profile(A)
        for strategy, algorithm, threshold in SCHEDULES:
            with plain_only():
                expected = tuple(fresh(A).pluq(*strategy, algorithm, threshold))
            P, L, U, Q = F = fresh(A).pluq(*strategy, algorithm, threshold)
            assert expected == (P, L, U, Q)
            assert is_permutation(P) and is_permutation(Q) and P * L * U * Q == A
            for claim in F.reveals():
                assert CLAIMS[claim](F.pivots()) == CLAIMS[claim](truth)
            if algorithm != "right_looking":
                assert tuple(A.sparse_matrix().pluq(*strategy, algorithm, threshold)) == expected


@pytest.mark.parametrize("p", [2, 251, 2**61 - 1])
def test_factors_depend_on_the_strategy_alone_past_the_base_case(p, rng):
    A, truth = planted(GF(p), 90, 80, 50, rng, density=0.1)
    pivots = {}
    for strategy, algorithm, threshold in SCHEDULES:
        F = A.pluq(*strategy, algorithm, threshold)
        if algorithm == "tile":
            assert sorted(F.pivots()) == truth
            continue
        if strategy not in pivots:
            with plain_only():
                pivots[strategy] = fresh(A).pluq(*strategy).pivots()
        assert F.pivots() == pivots[strategy]


def test_tile_order_depends_only_on_the_rank_profile_matrix(rng):
    for threshold in (None, 1, 2, 5):
        A = sample(GF(131071), 40, 33, rng, rank=20)
        R = A.rank_profile_matrix().lift().change_ring(GF(2))
        tiles = [M.pluq(algorithm="tile", threshold=threshold).pivots() for M in (A, R)]
        assert tiles[0] == tiles[1]


@pytest.mark.parametrize("p", [2, 3, 251, 65521, 8388593, 2**31 - 1, 2**61 - 1])
def test_every_kernel_and_thread_count_gives_the_same_factors(p, rng):
    R = sage_rpm.random_rank_profile_matrix(GF(p), 330, 310, 250)
    A = sage_rpm.random_matrix_with_rank_profile_matrix(R)
    info, threads = sage_rpm.build_info(), sage_rpm.num_threads()
    expected = fresh(A).pluq()
    _, L, U, _ = expected
    assert expected.pivoting_matrix() == R
    try:
        for kernel, count in product(info["kernels"], (1, 3)):
            core.set_kernel(kernel)
            sage_rpm.set_num_threads(count)
            assert (sage_rpm.build_info()["kernel"], sage_rpm.num_threads()) == (kernel, count)
            F = fresh(A).pluq()
            assert F.pivots() == expected.pivots() and tuple(F)[1:3] == (L, U)
    finally:
        core.set_kernel(info["kernel"])
        sage_rpm.set_num_threads(threads)
