"""ZZ and QQ in the core: proved pivots, exact factors, and the way in and out of Sage."""

import itertools
import math

import pytest
from oracles import algorithm_1, ones, planted, profile
from sage.arith.misc import next_prime, previous_prime
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_rpm._engines import routes
from sage_rpm._native import core

DEFAULT = ("lexicographic", "rotation", "rotation", "auto", 0)
SEARCHES = ("lexicographic", "reverse_lexicographic", "product", "row", "column")
MOVES = ("rotation", "transposition")


def first_primes(narrow, wide=0):
    """The product of the first primes of each size that the core works with."""
    down = itertools.accumulate(range(narrow), lambda p, _: previous_prime(p), initial=2**23)
    up = itertools.accumulate(range(wide), lambda p, _: next_prime(p), initial=2**62)
    return math.prod([*list(down)[1:], *list(up)[1:]])


def elements(ring, rng, bits):
    def draw():
        numerator = ZZ(rng.randint(-(2**bits), 2**bits))
        return numerator if ring is ZZ else numerator / rng.randint(1, 2**bits)

    return draw


@pytest.mark.parametrize("ring", [ZZ, QQ])
@pytest.mark.parametrize("bits", [3, 31, 62, 64, 300])
def test_factors_are_those_of_algorithm_1(ring, bits, rng):
    for nrows, ncols, rank in (1, 1, 1), (4, 7, 3), (7, 4, 4), (6, 6, 6), (9, 8, 5):
        A, expected = planted(ring, nrows, ncols, rank, rng, elements(ring, rng, bits))
        before = A.list()
        assert ones(A.rank_profile_matrix()) == expected
        assert tuple(A.pluq()) == algorithm_1(A)
        assert A.list() == before


def test_entries_at_the_edges_of_a_word_cross_unchanged():
    edges = [sign * (2**bits + d) for sign in (1, -1) for bits in (62, 63, 64) for d in (-1, 0, 1)]
    for A in matrix(ZZ, [edges]), matrix(QQ, [edges + [1 / ZZ(x) for x in edges]]):
        _, _, factors, _ = A.pluq()
        assert factors == A
        assert factors.base_ring() is QQ
        assert factors.is_mutable()


@pytest.mark.parametrize("narrow, wide", [(1, 0), (2, 1), (50, 0), (50, 20)])
def test_entries_that_the_first_primes_take_for_zero(narrow, wide, rng):
    hidden = first_primes(narrow, wide)
    for _ in range(5):
        A, _ = planted(QQ, 6, 7, 3, rng, elements(ZZ, rng, 2), density=0.6)
        A[rng.randrange(6), rng.randrange(7)] += hidden
        A[rng.randrange(6), rng.randrange(7)] /= rng.choice([1, hidden])
        assert ones(A.rank_profile_matrix()) == profile(A)
        assert tuple(A.pluq()) == algorithm_1(A)


def test_a_determinant_that_the_first_primes_divide(rng):
    determinant = first_primes(12, 2)
    left, right = (planted(ZZ, 30, 30, 30, rng, lambda: rng.choice([-1, 1]))[0] for _ in range(2))
    A = left * matrix.diagonal(ZZ, [1] * 29 + [determinant]) * right
    assert A.pluq().rank() == 30
    assert abs(A.pluq().determinant()) == determinant


@pytest.mark.parametrize("strategy", list(itertools.product(SEARCHES, MOVES, MOVES)))
def test_every_strategy_equals_the_plain_elimination(strategy, rng):
    keywords = dict(zip(("search", "row_permutation", "column_permutation"), strategy))
    for rank in 3, 6:
        A, _ = planted(QQ, 6, 8, rank, rng, elements(QQ, rng, 3), density=0.7)
        A[rng.randrange(6), rng.randrange(8)] += first_primes(3)
        with routes.plain_only():
            expected = tuple(A.__copy__().pluq(**keywords))
        assert tuple(A.pluq(**keywords)) == expected


@pytest.mark.parametrize("density", [1, 0.02])
def test_a_larger_matrix(density, rng):
    A, expected = planted(ZZ, 90, 80, 45, rng, elements(ZZ, rng, 3), density)
    assert ones(A.rank_profile_matrix()) == expected
    P, L, U, Q = A.pluq()
    assert P * L * U * Q == A


@pytest.mark.parametrize("ring", [ZZ, QQ])
@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 3)])
def test_empty_and_zero_matrices(ring, shape):
    A = matrix(ring, *shape)
    storage = core.load_rational(A)
    pivots, _ = storage.pivots(DEFAULT)
    assert pivots == (0, tuple(range(shape[0])), tuple(range(shape[1])))
    assert storage.factors(pivots) == storage


def test_the_generic_class_of_matrices():
    A = matrix(QQ, [[0, QQ(1) / 2, 3], [2, 1, 0]], implementation="generic")
    assert core.load_rational(A).pivots(DEFAULT) == ((2, (0, 1), (1, 0, 2)), True)


def test_wrong_arguments():
    A = matrix(ZZ, [[0, 1], [1, 0]])
    with pytest.raises(TypeError, match="ZZ or QQ"):
        core.load_rational(A.change_ring(GF(3)))
    with pytest.raises(ValueError, match="search must be"):
        core.load_rational(A).pivots(("diagonal", *DEFAULT[1:]))
    for pivots in (2, (0, 1), (0, 1)), (2, (0, 5), (1, 0)), (-1, (0, 1), (1, 0)), (1, (), ()):
        with pytest.raises(ValueError, match="not pivots"):
            core.load_rational(A).factors(pivots)
