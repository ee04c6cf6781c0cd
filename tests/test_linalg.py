"""Every function of linalg gives what Sage's method gives, down to its errors."""

from copy import copy
from itertools import product

import pytest
from differential import (
    RINGS,
    cases,
    described,
    outcome,
    right_sides,
    sage_can_solve,
    scalar_product,
)
from isolation import in_child
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.randstate import current_randstate, set_random_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from samples import sample

from sage_rpm import linalg
from sage_rpm.linalg import _calls, _sizes, _taking

CALLS = [
    ("rank", {}),
    ("pivots", {}),
    ("pivot_rows", {}),
    ("rref", {}),
    ("extended_echelon_form", {}),
    ("extended_echelon_form", {"subdivide": True}),
    ("determinant", {}),
    ("inverse", {}),
    *(
        (f"{side}_kernel_matrix", keywords)
        for side in ("left", "right")
        for keywords in ({}, {"basis": "echelon"}, {"basis": "pivot"}, {"basis": "other"})
    ),
]


@pytest.fixture
def taken(monkeypatch):
    """Makes every call ours that can be, and lists those that were."""
    names, answer, multiply = [], _taking.Taken.answer, _calls.multiply
    monkeypatch.setattr(
        _taking.Taken, "answer", lambda self: names.append(self.question.name) or answer(self)
    )
    monkeypatch.setattr(_calls, "multiply", lambda *AB: names.append("product") or multiply(*AB))
    _sizes.set_always(True)
    yield names
    _sizes.set_always(False)


def assert_as_sage(name, A, *arguments, **keywords):
    before = described(A)
    ours = outcome(getattr(linalg, name), A, *arguments, **keywords)
    sages = getattr(copy(A), name, None) or A.transpose().right_kernel_matrix  # in Sage 9.5
    assert ours == outcome(sages, *arguments, **keywords), (name, keywords, A)
    assert described(A) == before


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("name", RINGS)
def test_methods(name, sparse, taken, rng):
    ring = RINGS[name]
    for A in cases(ring, sparse, rng):
        for function, keywords in CALLS:
            assert_as_sage(function, A, **keywords)
    expected = {"rank", "rref", "inverse", "determinant"}
    if ring.is_field():
        expected |= {"pivots", "pivot_rows", "echelon_form", "right_kernel_matrix"}
    assert set(taken) >= (expected if name != "ZZ[x]" else {"rref"})


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("name", RINGS)
def test_systems(name, sparse, taken, rng):
    if not sage_can_solve(RINGS[name], sparse):
        pytest.skip("Sage is no oracle here; test_sparse_answers.py has these systems")
    for A in cases(RINGS[name], sparse, rng):
        for B in right_sides(A, rng):
            transposed = B.transpose() if hasattr(B, "nrows") else B
            for keywords in {}, {"check": False}:
                assert_as_sage("solve_right", A, B, **keywords)
                assert_as_sage("solve_left", A.transpose(), transposed, **keywords)
    assert set(taken) >= {"solve_right", "solve_left"}


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("name", RINGS)
def test_products(name, sparse, taken, rng):
    ring = RINGS[name]
    for A in cases(ring, sparse, rng):
        inner = A.ncols()
        others = [sample(ring, inner, 3, rng), sample(ZZ, inner, 2, rng).sparse_matrix(), A.T, A]
        for B in others:
            ours = outcome(linalg.product, A, B)
            assert ours == outcome(A.__mul__, B)
            if inner == B.nrows():
                assert linalg.product(A, B).list() == scalar_product(A, B)
        for factor in vector(ring, [1] * inner), *[3] * bool(A):  # Sage 9.5 crashes on some zeros
            assert outcome(linalg.product, A, factor) == outcome(lambda x, A=A: A * x, factor)
    assert "product" in taken or not ring.is_finite()


@pytest.mark.parametrize("name", RINGS)
def test_a_computed_basis_spans_the_kernel(name, taken, rng):
    A = sample(RINGS[name], 4, 6, rng, rank=3)
    if A.base_ring().is_field():
        K = linalg.right_kernel_matrix(A, basis="computed")
        assert K.parent() is copy(A).right_kernel_matrix(basis="computed").parent()
        assert K.rref() == A.right_kernel_matrix(basis="echelon")


@pytest.mark.parametrize("name", ["GF(2)", "GF(7)", "GF(2^31-1)", "GF(9)", "ZZ", "QQ"])
@pytest.mark.parametrize("size", [3, 70])
def test_at_the_sizes_of_the_table(name, size, rng):
    ring = RINGS[name]
    A = matrix(ring, size, size, lambda i, j: rng.randint(-3, 3))
    for M in A, A.stack(A[0] + A[1]):
        for function in "rank", "pivots", "rref", "determinant", "inverse", "left_kernel_matrix":
            assert_as_sage(function, M)
        assert_as_sage("solve_right", M, M.column(1))
        assert linalg.product(M, A) == M * A


def test_what_has_no_engine_goes_to_sage(taken):
    generic = MatrixSpace(GF(7), 2, implementation="generic")([1, 2, 3, 4])
    for A in matrix(RDF, 2, [1, 2, 3, 4]), matrix(Zmod(6), 2, [1, 2, 3, 5]), generic:
        for function, keywords in CALLS:
            assert_as_sage(function, A, **keywords)
        assert_as_sage("solve_right", A, vector(ZZ, [1, 0]))
    A = matrix(ZZ, [[2, 4, 6]])
    assert_as_sage("right_kernel_matrix", A, proof=True)
    assert_as_sage("rank", A, algorithm="linbox")
    assert_as_sage("determinant", matrix(QQ, 2, [1, 2, 3, 4]), "pari")
    assert_as_sage("solve_right", A, vector([3]), extend=False)
    assert_as_sage("solve_right", A, vector(RDF, [3]))
    assert_as_sage("rank", A, no_such_keyword=1)
    assert taken == []


def test_a_default_that_is_named_is_still_ours(taken):
    A = matrix(ZZ, 2, [1, 2, 3, 4])
    assert linalg.determinant(A, algorithm="default") == linalg.determinant(A, "default") == -2
    assert taken == ["determinant"] * 2


def test_a_system_over_a_larger_ring(taken, rng):
    for small, large in (ZZ, GF(7)), (GF(3), GF(9, "a")), (ZZ, QQ), (QQ, RINGS["cubic"]):
        A = sample(small, 3, 4, rng, rank=2)
        assert_as_sage("solve_right", A, A * sample(large, 4, 2, rng, rank=2))
    assert len(taken) == 4


def test_refusals():
    A = matrix(GF(7), [[1]])
    for name in set(linalg.__all__) - {"charpoly", "minpoly"}:
        more = [A] * (name.startswith("solve") or name == "product")
        with pytest.raises(TypeError, match="expected a Sage matrix"):
            getattr(linalg, name)([[1]], *more)
        with pytest.raises(ValueError, match="proof must be"):
            getattr(linalg, name)(A, *more, proof="yes")
        assert getattr(linalg, name)(A, *more, proof=False) is not None


@pytest.mark.parametrize("size", [2, 90])
def test_a_change_that_sage_overlooks_is_seen(size):
    A = MatrixSpace(GF(7), size)(1).__copy__()
    assert (A.rank(), A.det(), linalg.rank(A), linalg.determinant(A)) == (size, 1, size, 1)
    A.add_to_entry(0, 0, -1)
    assert (linalg.rank(A), linalg.determinant(A), linalg.rref(A)[0, 0]) == (size - 1, 0, 0)


@pytest.mark.parametrize("order, size", [(5, 2), (23, 2), (105, 2), (105, 9), (4, 9)])
def test_cyclotomic_products_are_right(order, size, rng):
    """Sage's bound leaves out the sum over the coefficients, and their reduction."""
    K = CyclotomicField(order)
    for top in 1, 2000, 2**23, 2**70 - 1:
        A = matrix(K, size, size, lambda i, j, top=top: K([top] * K.degree()))
        B = matrix(K, size, size, lambda i, j: K([rng.choice((-1, 1)) for _ in range(K.degree())]))
        for left, right in (A, A), (A, -A), (A / 3, B / 7), (0 * A, B):
            assert linalg.product(left, right).list() == scalar_product(left, right)


@pytest.mark.parametrize("p", [251, 65521, 8388593, 2**31 - 1, 2**50 - 27, 2**61 - 1])
def test_short_products_at_the_bound_of_each_prime(p, taken):
    """The sums are as large as one prime can tell apart, and then one step larger."""
    for depth, step, sign in product((1, 5), (0, 1), (1, -1)):
        top = (p // 2) // depth + step
        for ring, scale in (ZZ, 1), (QQ, 1 / ZZ(7)), (QQ, 1 / ZZ(2**61 + 1)):
            A = matrix(ring, 2, depth, [sign * top * scale] * (2 * depth))
            B = matrix(ring, depth, 3, [1, -1, 0] * depth)
            for left, right in (A, B), (B.T, A.T), (A, 0 * B), (A, A.T):
                assert linalg.product(left, right).list() == scalar_product(left, right)
    assert len(taken) == 96


@pytest.mark.parametrize("sparse", [False, True])
def test_an_integer_rank_is_proved(sparse):
    """Sage tries one fixed prime, and then one of a few thousand random ones."""
    primes = ZZ.prod(p for p in range(2, 50000) if ZZ(p).is_prime())
    for size in 2, 8:
        A = matrix(ZZ, size, size, {(k, k): primes for k in range(size)}, sparse=sparse)
        assert linalg.rank(A) == size


def test_a_sparse_side_of_a_system_of_bits():
    def solved():
        A = matrix(GF(2), [[1, 1, 0], [0, 1, 1]])
        B = matrix(GF(2), [[1], [0]], sparse=True)
        return [list(linalg.solve_right(A, b).list()) for b in (B, B.column(0))]

    assert in_child(solved) == [[1, 0, 0]] * 2


def test_the_random_state_is_not_moved(taken, monkeypatch):
    monkeypatch.setattr("sage_rpm.linalg._manners._known", {})
    A = matrix(ZZ, 8, 9, range(72))
    draws = []
    for work in lambda: None, lambda: (linalg.rank(A), linalg.rref(A), linalg.pivots(A)):
        set_random_seed(1)
        work()
        draws.append((ZZ.random_element(2**60), current_randstate().python_random().random()))
    assert draws[0] == draws[1] and len(taken) == 3
