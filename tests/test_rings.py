"""Every form over every family of rings, checked by arithmetic on single elements."""

import pytest
from families import FAMILIES, drawer, family, filled
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ
from scalar import determinant, rank, reduced, table, times, transposed

import sage_rpm

# Sage's fractions take minutes over these on anything larger.
SLOW = {"QQ[x,y]/(x^2+y^2-1)", "QQ[s,t,1/s,1/t]", "Frac(QQ[x,y])", "ZZ[x,y]", "QQ[x,y]"}
SLOW |= {"ZZ[x][y]", "GF(5)[x,y]"}

every_case = pytest.mark.parametrize(
    ("name", "digits"), [(name, digits) for name in FAMILIES for digits in (1, 4, 30)]
)


def identity(n):
    return [[int(i == j) for j in range(n)] for i in range(n)]


def deficient(name, n, rng, digits):
    """An n x (n + 1) matrix with a zero in the corner, whose last row depends on the others."""
    A, factor = filled(name, n, n + 1, rng, digits), drawer(name, rng)()
    A[0, 0] = 0
    for j in range(n + 1):
        A[n - 1, j] = factor * A[0, j] + (A[1, j] if n > 2 else 0)
    return A


@every_case
def test_square_matrices(name, digits, rng):
    n = 2 if name in SLOW else 4
    while (expected := determinant(A := filled(name, n, n, rng, digits, 0.8))) == 0:
        pass
    F, B = A.pluq(), filled(name, n, 2, rng, digits)
    assert F.determinant() == expected and F.determinant().parent() is A.base_ring()
    assert times(A, F.inverse()) == identity(n)
    assert times(A, F.solve_right(B)) == table(B)
    assert times(F.solve_left(B.transpose()), A) == table(B.transpose())
    assert times(A, F.solve_right(B.column(0)).column()) == table(B[:, :1])


@every_case
def test_deficient_matrices(name, digits, rng):
    n = 2 if name in SLOW else 4
    A = deficient(name, n, rng, digits)
    A = A.sparse_matrix() if digits == 4 else A
    F, rows = A.pluq(), table(A)
    assert F.rank() == rank(rows) and F.rank(n - 1, 2) == rank([row[:2] for row in rows[:-1]])
    for factors in F, A.leu(), A.bruhat(), A.generalized_bruhat():
        assert times(*factors) == rows
    assert table(F.row_echelon_form(reduced=True)) == reduced(rows)
    assert reduced(table(F.row_echelon_form())) == reduced(rows)
    columns = reduced(transposed(rows, n + 1))
    assert table(F.column_echelon_form(reduced=True).transpose()) == columns
    for K, M in (F.left_kernel_matrix(), A), (F.right_kernel_matrix(), A.transpose()):
        assert rank(table(K)) == K.nrows() == M.nrows() - F.rank()
        assert all(x == 0 for row in times(K, M) for x in row)
    assert times(A, F.solve_right(A[:, 1:])) == table(A[:, 1:])
    with pytest.raises(ValueError, match="no solutions"):
        F.solve_right(vector(A.base_ring(), identity(n)[-1]))


@pytest.mark.parametrize("size", [1200, 4000])
def test_the_product_that_sage_gets_wrong(size):
    K = CyclotomicField(3)
    a = size * (1 - K.gen())
    for ring, A in (K, [[1, 0], [a, 1]]), (K["x"], [[1, 0], [a, 1]]):
        solution = matrix(ring, A).pluq().solve_right(vector(ring, [a, 0]))
        assert list(solution) == [a, 3 * size**2 * K.gen()]


def test_inverses_over_a_cyclotomic_field(rng):
    for _ in range(60):
        A = filled("Q(zeta5)", 4, 4, rng)
        assert times(A, A.pluq().inverse()) == identity(4)


def test_a_rational_matrix_with_a_cyclotomic_right_hand_side(rng):
    for digits in 1, 4, 30:
        A, B = filled("QQ", 3, 3, rng, digits), filled("Q(zeta5)", 3, 2, rng, digits)
        assert times(A, A.pluq().solve_right(B)) == table(B)


@pytest.mark.parametrize("name", ["ZZ", "QQ", "Q(zeta5)", "GF(101)[x]"])
def test_random_matrices_have_the_profile_that_was_asked_for(name, rng):
    for _ in range(10):
        R = sage_rpm.random_rank_profile_matrix(family(name)[0], 4, 5, 3)
        rows = table(sage_rpm.random_matrix_with_rank_profile_matrix(R))
        for i, j in (4, 5), (2, 3), (3, 2):
            assert rank([row[:j] for row in rows[:i]]) == len(R[:i, :j].dict())


@pytest.mark.parametrize("base", [GF(5), QQ], ids=str)
def test_a_determinant_that_is_a_unit_of_a_laurent_ring(base):
    t = LaurentPolynomialRing(base, "t").gen()
    for A, expected in (matrix([[~t]]), ~t), (matrix([[t**-3, 1], [0, 2 * t]]), 2 * t**-2):
        assert A.pluq().determinant() == expected
        assert A.pluq().determinant().parent() is t.parent()
