"""Pivots from images, on entries that are built to fool them; and what proof=False may change."""

import math
import threading

import pytest
from families import FAMILIES, drawer, family, filled
from oracles import STRATEGIES, ones, planted
from sage.matrix.constructor import matrix
from sage.misc.prandom import random
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.proof.proof import WithProof
from scalar import determinant
from test_rational import first_primes

from sage_rpm._basics import tuning
from sage_rpm._engines import fraction_free
from sage_rpm._engines.routes import plain_only

BY_IMAGES = [
    name for name in FAMILIES if "[" in name or name.startswith(("Q(", "QQ(", "cubic", "Z"))
]


@pytest.fixture(params=["images", "fraction-free"])
def method(request, monkeypatch):
    """Gives one of the two ways to prove the pivots of polynomials all the time that it wants."""
    if request.param == "images":
        monkeypatch.setattr(tuning, "LEAST_UPDATE_SECONDS", 1)
    else:
        monkeypatch.setattr(tuning, "suits_images", lambda *shape: False)


def plain_pivots(A, *strategy):
    with plain_only():
        return A.__copy__().pluq(*strategy).pivots()


def of_rank_one(name, m, n, rng):
    draw = drawer(name, rng)
    left, right = [draw() for _ in range(m)], [draw() for _ in range(n)]
    return matrix(family(name)[0], [[x * y for y in right] for x in left])


@pytest.mark.parametrize("name", BY_IMAGES)
def test_every_strategy_gives_the_plain_pivots(name, method, rng):
    for _ in range(3):
        A = of_rank_one(name, 3, 4, rng)
        A[rng.randrange(3), rng.randrange(4)] = 0
        for strategy in (), rng.choice(STRATEGIES), (None, "rotation", "rotation", "tile", 1):
            expected = plain_pivots(A, *strategy)
            for proof in True, False:
                assert A.__copy__().pluq(*strategy, proof=proof).pivots() == expected


@pytest.mark.parametrize("name", [name for name in BY_IMAGES if "GF" not in name])
@pytest.mark.parametrize("proof", [True, False])
def test_multiples_of_our_primes(name, proof, method, rng):
    for count in 1, 30:
        A = of_rank_one(name, 3, 3, rng)
        A[1, 2] += first_primes(count, 2)
        assert A.pluq(proof=proof).pivots() == plain_pivots(A) and A.pluq().rank() == 2


@pytest.mark.parametrize("name", ["Q(sqrt5)", "Q(zeta5)", "cubic, not monic"])
def test_elements_of_the_primes_of_degree_one(name):
    """A short element of the product of those primes has a norm that all of them divide."""
    field = family(name)[0]
    f, primes = field.polynomial() * 2, [p for p, _ in ZZ(first_primes(14)).factor()]
    roots = {p: f.change_ring(GF(p)).roots(multiplicities=False) for p in primes}
    for choice in 0, -1:
        ideals = (field.ideal(p, 6 * (field.gen() - ZZ(r[choice]))) for p, r in roots.items() if r)
        x = min(math.prod(ideals).basis(), key=lambda y: abs(y.norm()))
        assert ones(matrix([[x, 1], [1, 1]]).rank_profile_matrix()) == [(0, 0), (1, 1)]
        assert matrix([[x + 1, 1], [1, 1]]).pluq().rank() == 2


@pytest.mark.parametrize("order", [2, 3, 4, 9, 101])
@pytest.mark.parametrize("proof", [True, False])
def test_polynomials_that_vanish_on_whole_fields(order, proof, method):
    """One of them vanishes on every small extension, and so wherever the first images may be."""
    x, y = PolynomialRing(GF(order, "a"), "x,y").gens()
    t = GF(order, "a")["t"].gen()
    degrees = [order**k for k in range(1, 10) if order**k < 600]
    for hidden in t**order - t, math.prod(t**d - t for d in degrees), x**order * y - x * y**order:
        A = matrix([[hidden, 1, 1], [1, 1, 1], [1, 1, 1 + hidden], [2, 2, 2]])
        assert A.pluq(proof=proof).pivots() == ((0, 0), (1, 1), (2, 2))


def test_unlucky_first_images_in_tiny_fields(monkeypatch):
    """A wrong outcome must be given up even where the field has too few points to tire of it."""
    monkeypatch.setattr(tuning, "LEAST_UPDATE_SECONDS", 1)
    x = GF(2)["x"].gen()
    for _ in range(500):
        assert matrix([[x, 1], [1, x]]).pluq().pivots() == ((0, 0), (1, 1))


def test_a_minor_that_a_careless_substitution_would_lose(method):
    x, y = QQ["x,y"].gens()
    for k in range(1, 7):
        A = matrix([[x**k, 1, 0], [y, 1, 0], [x**k + y, 2, 0], [0, 0, 0]]).augment(matrix(4, 1))
        A[2, 2] = A[0, 2] = x
        assert A.pluq().pivots() == plain_pivots(A) == ((0, 0), (1, 1))


def test_a_fraction_free_elimination_that_runs_late_leaves_it_to_the_images(monkeypatch, rng):
    def late(*arguments):
        raise fraction_free.OutOfTime

    monkeypatch.setattr(tuning, "LEAST_UPDATE_SECONDS", 0)
    monkeypatch.setattr(fraction_free.FractionFreeElimination, "_clear_column", late)
    A, expected = planted(GF(7)["x"], 9, 8, 5, rng)
    assert ones(A.rank_profile_matrix()) == expected


def test_huge_exponents():
    x = PolynomialRing(QQ, "x", sparse=True).gen()
    for k in 10**9, 2**50:
        assert matrix([[x**k, x], [x ** (2 * k), x ** (k + 1)]]).pluq().pivots() == ((0, 0),)


@pytest.mark.parametrize("name", ["GF(101)[x]", "ZZ[x,y]", "GF(5)[t,1/t]", "QQ[x,y]/(x^2+y^2-1)"])
def test_determinants_by_both_methods(name, monkeypatch, rng):
    for largest in 0, 12:
        monkeypatch.setattr(tuning, "largest_expansion", lambda _, size=largest: size)
        A = filled(name, 4, 4, rng, density=0.7)
        A[0, 0] = 0
        assert A.pluq().determinant() == determinant(A)


def without_a_cheap_proof(rng):
    return planted(ZZ, 60, 60, 30, rng, lambda: ZZ(rng.getrandbits(200)))


def is_proved(F):
    return F._elimination.proved


def test_an_unproved_result_never_answers_a_call_that_wants_a_proof(rng):
    A, expected = without_a_cheap_proof(rng)
    unproved = A.pluq(proof=False)
    assert sorted(unproved.pivots()) == expected and not is_proved(unproved)
    assert A.pluq(proof=False)._elimination is unproved._elimination
    assert is_proved(A.pluq()) and A.pluq() == unproved
    assert is_proved(A.pluq(proof=False))


def test_the_default_follows_sages_flag(rng):
    A, expected = without_a_cheap_proof(rng)
    with WithProof("linear_algebra", False):
        assert not is_proved(A.pluq()) and is_proved(A.pluq(proof=True))
    for method in A.__copy__().row_rank_profile, A.__copy__().column_rank_profile:
        assert len(method(proof=False)) == 30
    assert ones(A.__copy__().rank_profile_matrix(proof=False)) == expected
    with pytest.raises(ValueError, match="proof must be one of"):
        A.pluq(proof="maybe")


def test_sages_random_state_is_left_alone(rng):
    matrices = [without_a_cheap_proof(rng)[0], planted(GF(5)["x"], 12, 12, 7, rng)[0]]
    set_random_seed(1)
    expected = random(), ZZ.random_element(10**30)
    set_random_seed(1)
    for A in matrices:
        A.pluq(proof=False)
    assert (random(), ZZ.random_element(10**30)) == expected


def test_a_change_from_a_real_thread_during_a_proof(rng):
    A = filled("ZZ", 149, 150, rng, digits=6)
    A = A.stack(sum(A.rows()))
    other = threading.Thread(target=A.column_rank_profile)
    other.start()
    A.add_to_entry(0, 0, 1)
    other.join()
    assert len(A.column_rank_profile()) == 150
