"""ldlt(), quasiseparable_orders() and PLUQ.stack(), by scalar arithmetic and the definitions."""

import pickle
import random

import pytest
import scalar
from oracles import is_lower, ones, profile
from sage.matrix.constructor import matrix
from sage.matrix.special import random_matrix
from sage.misc.randstate import set_random_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from samples import ALL_RINGS, RINGS, sample, samples

import sage_rpm
from sage_rpm._engines.by_factors import StoredFactors

each_storage = pytest.mark.parametrize("sparse", [False, True])


def stored(A, sparse):
    return A.sparse_matrix() if sparse else A.dense_matrix()


def by_factors_alone(F):
    """As a PLUQ is when loaded from format 1: it does not have its matrix."""
    e = F._elimination
    return sage_rpm.PLUQ(StoredFactors(e.parent, e.options, e.pivots, None, e.factors()))


def symmetric(ring, n, rng):
    B, empty = sample(ring, n, n, rng), rng.sample(range(n), rng.randint(0, n))
    A = matrix(ring, n, n, lambda i, j: B[max(i, j), min(i, j)])
    for i in empty:
        A[i, i] = 0
    return A


@each_storage
@pytest.mark.parametrize("name", ALL_RINGS)
def test_ldlt_multiplies_back_and_shows_the_rank_profile(name, sparse):
    ring, rng = ALL_RINGS[name], random.Random(name)
    for n in [0, 1, 2, 3, 4, 5, 5, 6]:
        A = stored(symmetric(ring, n, rng), sparse)
        before = A.list()
        L, D = A.ldlt()
        assert A.list() == before
        assert L.is_sparse() == D.is_sparse() == sparse
        assert L.base_ring() is D.base_ring() is ring.fraction_field()
        assert is_lower(L, unit=True) and D.is_symmetric()
        assert scalar.times(L, D, L.transpose()) == scalar.table(A)
        pivots = set(ones(A.rank_profile_matrix()))
        corners = {(j, j) for i, j in pivots if i < j and ring.characteristic() == 2}
        assert pivots <= set(D.nonzero_positions()) <= pivots | corners


@pytest.mark.parametrize("order", [2, 3, 4, 9, 251, 2**127 - 1])
def test_ldlt_is_the_same_in_blocks_as_a_pivot_at_a_time(order):
    set_random_seed(order)
    rng, n = random.Random(order), 150 if order == 2 else 80
    B = random_matrix(GF(order, "a"), n, n)
    for gap in 0, 1, n // 3:  # a leading block of zeros forces pairs
        A = matrix(B.base_ring(), n, n, lambda i, j: B[max(i, j), min(i, j)])
        A[: gap + 1, : gap + 1] = 0
        empty = rng.randrange(n)
        A[empty, :], A[:, empty] = 0, 0
        assert [X.list() for X in A.ldlt()] == [X.list() for X in A.sparse_matrix().ldlt()]


def test_ldlt_of_the_plane_that_characteristic_two_cannot_split():
    assert [X.list() for X in matrix(GF(2), [[0, 1], [1, 1]]).ldlt()] == [
        [1, 0, 0, 1],
        [0, 1, 1, 1],
    ]
    L, D = matrix(QQ, [[0, 1], [1, 1]]).ldlt()
    assert (L.list(), D.list()) == ([1, 0, QQ((1, 2)), 1], [0, 1, 1, 0])
    assert profile(D) == profile(matrix(QQ, [[0, 1], [1, 1]]))


def orders_by_definition(A):
    rows, cuts = scalar.table(A), range(A.nrows())
    return (
        max((scalar.rank([row[:k] for row in rows[k:]]) for k in cuts), default=0),
        max((scalar.rank([row[k:] for row in rows[:k]]) for k in cuts), default=0),
    )


@each_storage
@pytest.mark.parametrize("name", ALL_RINGS)
def test_orders_follow_the_definition(name, sparse):
    ring, rng = ALL_RINGS[name], random.Random(name)
    for n in [0, 1, 2, 3, 4, 5, 6, 7]:
        A = stored(sample(ring, n, n, rng), sparse)
        assert A.quasiseparable_orders() == orders_by_definition(A)


@pytest.mark.parametrize(("ring", "n"), [(GF(2), 300), (GF(131071), 300), (QQ, 25)])
@pytest.mark.parametrize("widths", [(1, 1), (0, 3), (7, 2)])
def test_the_inverse_of_a_band_matrix_has_its_orders(ring, n, widths):
    rng = random.Random(n)

    def band(width):
        return matrix(
            ring,
            n,
            n,
            lambda i, j: 1 if i - j in (0, width) else (0 < i - j < width) * rng.randrange(9),
        )

    A = band(widths[0]) * band(widths[1]).transpose()
    assert A.quasiseparable_orders() == (~A).quasiseparable_orders() == widths


def test_a_long_sparse_matrix_costs_what_its_entries_do():
    n = 10**6
    A = matrix(GF(7), n, n, {(0, 5): 1, (1, n - 1): 2, (n - 1, 3): 1}, sparse=True)
    assert A.quasiseparable_orders() == (1, 2)


@each_storage
@pytest.mark.parametrize("name", RINGS)
def test_stack_gives_the_decomposition_of_the_whole(name, sparse):
    rng = random.Random(name)
    for A in samples(RINGS[name], 5, rng, largest=6):
        A = stored(A, sparse)
        cuts = [0, *sorted(rng.choices(range(A.nrows() + 1), k=2)), A.nrows()]
        F = by_factors_alone(A[: cuts[1]].pluq())
        for start, end in zip(cuts[1:], cuts[2:]):
            before = list(F)
            G = F.stack(stored(A[start:end], rng.random() < 0.5))
            assert list(F) == before
            F = G
        assert A[: cuts[1]].pluq().stack(A[cuts[1] :]) == F
        assert F == A.pluq() == pickle.loads(pickle.dumps(F))
        assert [X.parent() for X in F] == [X.parent() for X in A.pluq()]
        assert scalar.times(*F) == scalar.table(A)
        assert F.right_kernel_matrix() == A.pluq().right_kernel_matrix()
        assert F.solve_right(A) == A.pluq().solve_right(A)


@pytest.mark.parametrize("ring", [GF(7), QQ])
def test_stack_on_a_matrix_that_is_mostly_empty(ring):
    A = matrix(ring, 3000, 4000, {(7, 3999): 1, (9, 3999): 2, (2000, 5): 3}, sparse=True)
    B = matrix(ring, 3, 4000, {(0, 5): 1, (2, 5): 1, (2, 77): 4}, sparse=True)
    F = A.pluq()
    assert F.stack(B) == by_factors_alone(F).stack(B) == A.stack(B).pluq()


def test_stack_coerces_as_sage_does():
    A = matrix(ZZ, [[7, 1], [14, 2]])
    for row in vector(QQ, [1, QQ((1, 2))]), vector(GF(7), [1, 0]), vector(ZZ, [0, 0]):
        assert A.pluq().stack(row) == A.stack(row).pluq()
    assert A.change_ring(GF(5)).pluq(algorithm="crout").stack(A).pivots() == ((0, 0),)
    assert matrix(GF(5), 0, 0).pluq().stack(matrix(GF(5), 2, 0)) == matrix(GF(5), 2, 0).pluq()


@each_storage
@pytest.mark.parametrize("ring", [GF(2), GF(7), QQ])
def test_bad_input_is_refused(ring, sparse):
    A = matrix(ring, [[1, 1], [0, 1]], sparse=sparse)
    for bad in A, A[:1], A[:0]:
        with pytest.raises(ValueError, match="symmetric"):
            bad.ldlt()
    with pytest.raises(ValueError, match="square"):
        A[:1].quasiseparable_orders()
    with pytest.raises(ValueError, match="default strategy"):
        A.pluq(search="product").stack(A)
    with pytest.raises(TypeError, match="number of columns"):
        A.pluq().stack(A[:, :1])
    with pytest.raises(TypeError, match="vector or a matrix"):
        A.pluq().stack([1, 2])
    for function in sage_rpm.ldlt, sage_rpm.quasiseparable_orders:
        for bad in [[1]], matrix(Zmod(6), [[1]], sparse=sparse):
            with pytest.raises(TypeError):
                function(bad)
