"""Sparse input gives what dense input does, in time and memory that follow its entries."""

import resource

import pytest
import sparse_workloads as make
from isolation import in_child, linux_only, process_status
from oracles import STRATEGIES, ones, profile
from sage.matrix.constructor import matrix
from sage.misc.verbose import set_verbose
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from samples import RINGS, ROUTES, sample
from test_interrupt import assert_stops
from test_rational import first_primes

from sage_rpm._basics import tuning
from sage_rpm._native import core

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
        matrix(GF(2**31 - 1), HUGE**2, HUGE**2, {(5, 7): 1}).leu()


def test_the_sparse_keyword():
    for A in (matrix(GF(7), [[0, 2], [3, 4]], sparse=given) for given in (False, True)):
        for sparse in (False, True):
            for R in (A.rank_profile_matrix(sparse), A.pluq().pivoting_matrix(sparse=sparse)):
                assert R.is_sparse() == sparse and ones(R) == [(0, 1), (1, 0)]


KINDS = {
    "rips": lambda ring: make.rips(ring, 14),
    "filtration": lambda ring: make.filtration(ring, 11),
    "image": lambda ring: make.image(ring, 11),
    "chessboard": lambda ring: make.chessboard(ring, 5, 3),
    "simplex": lambda ring: make.simplex(ring, 10),
    "macaulay": lambda ring: make.macaulay(ring, 4, 5),
    "scattered": lambda ring: make.scattered(ring, 90, 90, 3),
    "band": lambda ring: make.band(ring, 150),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "name", ["GF(2)", "GF(7)", "GF(131071)", "GF(2^127-1)", "GF(4)", "GF(9)", "ZZ", "QQ"]
)
def test_every_form_is_that_of_the_dense_matrix(kind, name):
    S = KINDS[kind](RINGS[name])
    if name in ("GF(4)", "GF(9)", "QQ"):
        for j in range(0, S.ncols(), 7):
            S.rescale_col(j, QQ((2, j + 3)) if name == "QQ" else RINGS[name].gen())
    D = S.dense_matrix()
    b = vector(D.column(0) + D.column(-1))

    def forms(A):
        F = A.pluq()
        yield from (F.pivots(), *F, *A.bruhat(), F.right_kernel_matrix(), F.left_kernel_matrix())
        yield F.row_echelon_form(A.nrows() // 2, reduced=True)
        yield F.column_echelon_form()
        yield F.solve_right(b)
        if A.is_square():
            yield F.determinant()

    for ours, dense in zip(forms(S), forms(D)):
        assert ours == dense and (not hasattr(ours, "is_sparse") or ours.is_sparse())


@pytest.mark.parametrize("p", [2, 3, 42013, 2**61 - 1])
def test_pivots_of_matrices_that_need_every_stage(p):
    ring = GF(p)
    for S in make.rips(ring, 34), make.chessboard(ring, 6, 3), make.scattered(ring, 900, 1300, 3):
        rank, rows, cols = core.load(S).eliminate(
            "lexicographic", "rotation", "rotation", "auto", 0
        )
        assert S.pluq().pivots() == tuple(zip(rows[:rank], cols[:rank]))


@pytest.mark.parametrize("ring", [ZZ, QQ])
@pytest.mark.parametrize("proof", [True, False])
def test_rational_entries_that_the_first_primes_take_for_zero(ring, proof, rng):
    kinds = [make.simplex(ring, 11), make.scattered(ring, 300, 300, 2), make.band(ring, 400)]
    for S in kinds:
        S.rescale_row(rng.randrange(S.nrows()), 0)
        for _ in range(3):
            S[rng.randrange(S.nrows()), rng.randrange(S.ncols())] += first_primes(
                3, rng.randint(0, 4)
            )
        assert S.pluq(proof=proof).pivots() == S.change_ring(GF(2**127 - 1)).pluq().pivots()


def test_a_proof_by_primes_where_exact_entries_would_grow(rng):
    S = make.band(ZZ, 3000)
    for i in range(3000):
        S[i, i] = rng.getrandbits(20)
    S = S.stack(S[5] + S[2999]).augment(matrix(ZZ, 3001, 1, {(3000, 0): first_primes(2, 2)}))
    assert S.pluq().rank() == 3001
    S[3000, 3000], S[5, 3000], S[2999, 3000] = 3, 1, 2
    assert S.pluq().rank() == 3000


@linux_only
def test_memory_follows_the_entries():
    order = 10**5
    S = make.band(GF(2**31 - 1), order)

    def under_a_cap():
        resource.setrlimit(resource.RLIMIT_AS, (process_status("VmSize") + 6 * 10**8,) * 2)
        F = S.pluq()
        L, E, U = S.leu()
        x = F.solve_right(S.column(7).dense_vector())
        return F.rank(), int(F.determinant()), len(L.dict()), len(U.dict()), x.nonzero_positions()

    assert in_child(under_a_cap) == (order, order + 1, 2 * order - 1, 2 * order - 1, [7])


@linux_only
def test_fill_that_cannot_fit_is_a_memory_error():
    S = make.scattered(GF(32003), 60000, 60000, 4)

    def refusal():
        resource.setrlimit(resource.RLIMIT_AS, (process_status("VmSize") + 4 * 10**7,) * 2)
        with pytest.raises(MemoryError) as error:
            S.row_rank_profile()
        return str(error.value)

    assert "MB needed" in in_child(refusal)


def test_a_long_elimination_stops_and_reports(capsys):
    storage = core.load_sparse(make.scattered(GF(32003), 60000, 60000, 4))
    assert_stops(lambda: storage.factors(False))
    set_verbose(1)
    try:
        assert_stops(storage.pivots, 0.8)
    finally:
        set_verbose(0)
    assert "sage_rpm) elimination" in capsys.readouterr().out
