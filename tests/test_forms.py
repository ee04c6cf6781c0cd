"""Every form that an elimination gives, against its definition and against Sage's own methods."""

from itertools import product

import pytest
from oracles import (
    STRATEGIES,
    is_lower,
    is_permutation,
    is_row_echelon,
    is_upper,
    ones,
    over_field,
    planted,
    profile,
)
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from samples import ALL_RINGS, RINGS, ROUTES, sample, samples

ROW, COLUMN = "row_rank_profile", "column_rank_profile"


def dense_and_sparse(ring, count, rng, largest=5):
    for k, A in enumerate(samples(ring, count, rng, largest)):
        yield A.sparse_matrix() if k % 2 else A


def outcome(function, *args):
    """What the call returns and where that lives, or the class of its error."""
    try:
        result = function(*args)
    except (ArithmeticError, ValueError) as error:
        return ZeroDivisionError if isinstance(error, ZeroDivisionError) else type(error)
    return result, result.base_ring() if hasattr(result, "is_sparse") else result.parent()


@pytest.mark.parametrize("name", RINGS)
def test_leu_and_bruhat(name, rng):
    for A in dense_and_sparse(RINGS[name], 6, rng):
        L, E, U = A.leu()
        assert L * E * U == A and ones(E) == profile(A)
        assert L.is_square() and is_lower(L, unit=True) and U.is_square() and is_upper(U)

        V, P, W = A.bruhat()
        assert V * P * W == A and is_upper(V, unit=True)
        assert (V[::-1, ::-1], P[::-1, :], W) == A[::-1, :].leu()

        X, F, Y = A.generalized_bruhat()
        assert X * F * Y == A and is_permutation(F) and F.nrows() == len(ones(E))
        assert is_row_echelon(X.transpose()) and is_row_echelon(Y)

        for factor in (L, E, U, V, P, W, X, F, Y, *A.pluq()):
            assert factor.base_ring() is A.base_ring().fraction_field()
            assert factor.is_mutable() and factor.is_sparse() == A.is_sparse()


@pytest.mark.parametrize("name", ROUTES)
def test_plu_and_lup_exist_for_generic_profiles(name, rng):
    seen = set()
    for A in dense_and_sparse(RINGS[name], 30, rng, largest=4):
        truth = profile(A)
        r = len(truth)
        generic = all(j < r for _, j in truth), all(i < r for i, _ in truth)
        seen.add(generic)
        if generic[0]:
            P, L, U = A.plu()
            assert P * L * U == A and is_lower(L, unit=True) and is_upper(U)
            assert is_permutation(P) and [x for x in ones(P) if x[1] < r] == truth
        else:
            with pytest.raises(ValueError, match="generic column rank profile"):
                A.plu()
        if generic[1]:
            L, U, P = A.lup()
            assert L * U * P == A and is_lower(L, unit=True) and is_upper(U)
            assert is_permutation(P) and [x for x in ones(P) if x[0] < r] == truth
        else:
            with pytest.raises(ValueError, match="generic row rank profile"):
                A.lup()
    assert all({pair[k] for pair in seen} == {True, False} for k in (0, 1))


def check_leading_submatrices(A, decompositions):
    """Each question is answered as Sage does if the strategy guarantees it, and refused if not."""
    m, n = A.dimensions()
    for i, j in product(range(m + 1), range(n + 1)):
        S = over_field(A)[:i, :j]
        T = S.transpose()
        rref, cref = (S.rref(), T.rref().transpose()) if i and j else (S, S)
        cols, rows = (S.pivots(), T.pivots()) if i and j else ((), ())
        assert (A.row_rank_profile(i, j), A.column_rank_profile(i, j)) == (rows, cols)
        for F in decompositions:
            cuts = {ROW} if i < m else set()
            cuts |= {COLUMN} if j < n else set()
            questions = [
                (set(), F.rank, (), len(rows)),
                ({ROW}, F.row_rank_profile, (), rows),
                ({COLUMN}, F.column_rank_profile, (), cols),
                ({COLUMN}, F.row_echelon_form, (True,), rref),
                ({ROW}, F.column_echelon_form, (True,), cref),
            ]
            for needs, method, more, expected in questions:
                if cuts | needs <= set(F.reveals()):
                    assert method(i, j, *more) == expected
                else:
                    with pytest.raises(ValueError, match="reveals (only the|nothing)"):
                        method(i, j, *more)
            if i and j and cuts | {COLUMN} <= set(F.reveals()):
                E = F.row_echelon_form(i, j)
                assert is_row_echelon(E) and over_field(E).rref() == rref
            if i and j and cuts | {ROW} <= set(F.reveals()):
                E = F.column_echelon_form(i, j).transpose()
                assert is_row_echelon(E) and over_field(E).rref() == cref.transpose()


@pytest.mark.parametrize("name", ALL_RINGS)
def test_leading_submatrices(name, rng):
    for A in dense_and_sparse(ALL_RINGS[name], 2, rng, largest=4):
        check_leading_submatrices(A, [A.pluq()])


def test_leading_submatrices_under_every_strategy(rng):
    for sparse in (False, True, False):
        A = matrix(sample(GF(3), 5, 5, rng, rank=3), sparse=sparse)
        tile = A.pluq(algorithm="tile", threshold=1)
        check_leading_submatrices(A, [tile, *(A.pluq(*s) for s in STRATEGIES)])


@pytest.mark.parametrize("name", RINGS)
def test_kernels(name, rng):
    for A in dense_and_sparse(RINGS[name], 6, rng):
        F, rank = A.pluq(*rng.choice(STRATEGIES)), len(profile(A))
        for K, M in [(F.left_kernel_matrix(), A), (F.right_kernel_matrix(), A.transpose())]:
            assert K.dimensions() == (M.nrows() - rank, M.nrows())
            assert not K.nrows() or (over_field(K).rank() == K.nrows() and (K * M).is_zero())


@pytest.mark.parametrize("name", RINGS)
def test_determinant_and_inverse_are_sages(name, rng):
    for n, deficit in [(1, 0), (2, 0), (3, 1), (4, 0), (4, 0)]:
        A = sample(RINGS[name], n, n, rng, rank=n - deficit)
        F = matrix(A, sparse=n == 2).pluq(*rng.choice(STRATEGIES))
        assert F.determinant() == A.determinant() and F.determinant().parent() is A.base_ring()
        assert outcome(F.inverse) == outcome(over_field(A).inverse)
    F = sample(RINGS[name], 2, 3, rng).pluq()
    with pytest.raises(ValueError, match="square"):
        F.determinant()
    with pytest.raises(ArithmeticError, match="square"):
        F.inverse()


def test_determinant_over_several_variables():
    x, y = ZZ["x,y"].gens()
    F = matrix([[x + 1, y, 1], [y, x, 2], [1, 0, y]]).pluq()
    assert F.determinant() == x * x * y - y**3 + x * y - x + 2 * y


@pytest.mark.parametrize("name", RINGS)
def test_solutions_are_sages(name, rng):
    ring = RINGS[name]
    for A in dense_and_sparse(ring, 4, rng, largest=4):
        m, n = A.dimensions()
        F, G, S = A.pluq(), A.pluq(*rng.choice(STRATEGIES)), over_field(A)
        for B in (A * sample(ring, n, 2, rng), sample(ring, m, 2, rng, rank=1)):
            for b in (B, B.column(0)):
                assert outcome(F.solve_right, b) == outcome(S.solve_right, b)
            assert outcome(S.solve_right, B) is ValueError or A * G.solve_right(B) == B
        for B in (sample(ring, 2, m, rng) * A, sample(ring, 2, n, rng, rank=1)):
            for b in (B, B.row(0)):
                assert outcome(F.solve_left, b) == outcome(S.solve_left, b)
            assert outcome(S.solve_left, B) is ValueError or G.solve_left(B) * A == B


@pytest.mark.parametrize(
    ("ring", "other"),
    [
        (GF(7), ZZ),
        (ZZ, QQ),
        (ZZ, GF(3)),
        (ZZ, Zmod(6)),
        (QQ, RDF),
        (QQ, QQ["x"]),
        (GF(3), GF(9, "a")),
        (GF(9, "a"), GF(3)),
        (Zmod(7), GF(7)),
        (ZZ["x"], QQ),
    ],
)
def test_right_hand_sides_are_coerced_as_in_sage(ring, other):
    A, b = matrix(ring, [[3, 1], [6, 1]]), vector(other, [1, 1])
    assert outcome(A.pluq().solve_right, b) == outcome(A.solve_right, b)
    assert outcome(A.pluq().solve_left, b) == outcome(A.solve_left, b)


def test_right_hand_sides_that_do_not_fit():
    F = matrix(GF(7), 2, 3).pluq()
    with pytest.raises(ValueError, match="number of rows of self must equal degree"):
        F.solve_right(vector(GF(7), 3))
    with pytest.raises(ValueError, match="number of columns of self must equal number of columns"):
        F.solve_left(matrix(GF(7), 3, 2))
    with pytest.raises(TypeError, match="vector or a matrix"):
        F.solve_right([0, 0])
    with pytest.raises(TypeError, match="no common"):
        F.solve_right(vector(GF(5), 2))


@pytest.mark.parametrize("p", [2, 251, 131071])
def test_forms_past_the_base_case(p, rng):
    A, _ = planted(GF(p), 150, 170, 90, rng)
    F = A.pluq()
    assert F.row_echelon_form(reduced=True) == A.rref()
    assert F.column_echelon_form(120, 140, True) == A[:120, :140].transpose().rref().transpose()
    assert F.right_kernel_matrix().rref() == A.right_kernel().basis_matrix()
    B = A * MatrixSpace(GF(p), 170, 70).random_element()
    assert F.solve_right(B) == A.solve_right(B)
    A, _ = planted(GF(p), 150, 150, 150, rng)
    assert A.pluq().inverse() * A == 1 and A.pluq().determinant() == A.determinant()


@pytest.mark.parametrize("name", RINGS)
@pytest.mark.parametrize("sparse", [False, True])
def test_empty_shapes(name, sparse):
    ring = RINGS[name]
    for m, n in [(0, 0), (0, 3), (3, 0)]:
        A = matrix(ring, m, n, sparse=sparse)
        assert A.rank_profile_matrix().parent() is A.parent()
        assert A.row_rank_profile() == A.column_rank_profile() == ()
        for factors, shapes in [
            (A.leu(), [(m, m), (m, n), (n, n)]),
            (A.bruhat(), [(m, m), (m, n), (n, n)]),
            (A.generalized_bruhat(), [(m, 0), (0, 0), (0, n)]),
            (A.plu(), [(m, m), (m, 0), (0, n)]),
            (A.lup(), [(m, 0), (0, n), (n, n)]),
            (A.pluq(), [(m, m), (m, 0), (0, n), (n, n)]),
            (A.pluq(algorithm="tile"), [(m, m), (m, 0), (0, n), (n, n)]),
        ]:
            assert [M.dimensions() for M in factors] == shapes
            assert all(M.is_one() for M in factors if M.is_square() and M.nrows())
        assert all(A.pluq(*strategy).rank() == 0 for strategy in STRATEGIES)
        F = A.pluq()
        for form, reduced in product([F.row_echelon_form, F.column_echelon_form], [False, True]):
            assert form(reduced=reduced).dimensions() == (m, n)
        assert F.right_kernel_matrix().list() == MatrixSpace(ring, n).one().list()
        assert F.left_kernel_matrix().list() == MatrixSpace(ring, m).one().list()
        assert F.solve_right(vector(ring, m)) == vector(ring, n)
        assert F.solve_left(matrix(ring, 2, n)).dimensions() == (2, m)
        if m:
            with pytest.raises(ValueError, match="no solutions"):
                F.solve_right(vector(ring, [0, 1, 0]))
        elif not n:
            assert F.determinant() == 1 and F.inverse().dimensions() == (0, 0)
