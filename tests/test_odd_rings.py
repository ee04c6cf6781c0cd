"""Rings where a search finds nothing, where Sage cannot divide, or where a proof would be long."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

import pytest
from oracles import ones
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from scalar import determinant, reduced, table, times

from sage_rpm._basics import tuning
from sage_rpm._engines import number_field, plain
from sage_rpm._engines.routes import plain_only

X = QQ["x"].gen()


def curve(base: Any, relation: str) -> Any:
    cover = base["x,y"]
    return cover.quotient(cover(relation))


WITHOUT_POINTS: dict[str, Callable[[], Any]] = {
    "none over GF(2)": lambda: curve(GF(2), "(y^2 + y)*x + 1"),
    "none in odd degrees": lambda: curve(GF(11), "(x*y - 1)^2 + y^2"),
    "one in odd degrees": lambda: curve(GF(3), "x^2 + y^2"),
    "only in every third degree": lambda: curve(GF(2), "x^3 + x*y^2 + y^3"),
    "none over QQ": lambda: curve(QQ, "x^2 + y^2 + 1"),
}
RINGS: dict[str, Callable[[], Any]] = {
    **WITHOUT_POINTS,
    "GF(2^31-1)[x,y]": lambda: GF(2**31 - 1)["x,y"],
    "GF(2^31-1)(x,y)": lambda: GF(2**31 - 1)["x,y"].fraction_field(),
    "GF(2^61-1)[x,y]": lambda: GF(2**61 - 1)["x,y"],
    "GF(2^89-1)[x,y]": lambda: GF(2**89 - 1)["x,y"],
    "GF((2^31-1)^2)[x,y]": lambda: GF((2**31 - 1) ** 2, "a")["x,y"],
    "GF(2^31-1)[x,y,1/x,1/y]": lambda: LaurentPolynomialRing(GF(2**31 - 1), "x,y"),
    "Zmod(7)[x,y]": lambda: Zmod(7)["x,y"],
    "QQ[]": lambda: PolynomialRing(QQ, 0, "x"),
    "ZZ[]": lambda: PolynomialRing(ZZ, 0, "x"),
    "GF(5)[]": lambda: PolynomialRing(GF(5), 0, "x"),
    "GF(4)[]": lambda: PolynomialRing(GF(4, "a"), 0, "x"),
    "Frac(QQ[])": lambda: PolynomialRing(QQ, 0, "x").fraction_field(),
    "ZZ[1/6]": lambda: ZZ.localization(6),
    "Q(zeta257)": lambda: CyclotomicField(257),
    "degree 40": lambda: NumberField(X**40 - X - 1, "a"),
    "degree 2 over 3": lambda: NumberField([X**2 + 1, X**3 - 2], "a,b"),
}


def ring_named(name: str) -> Any:
    try:
        ring = RINGS[name]()
        ring.fraction_field().one()
    except (ImportError, IndexError):  # Sage 9.5 has no 1 among the fractions of ZZ[]
        pytest.skip("this Sage cannot build the ring")
    return ring


def elements(ring: Any) -> tuple[Any, Any, Any]:
    """Three that are not zero, with a != b * c."""
    if not ring.gens() or ring.fraction_field() is QQ:
        return ring(-1), ring(1), ring(3) if ring.characteristic() != 2 else ring(ring.base().gen())
    x, y = ring.gens()[0], ring.gens()[-1]
    return x + 1, y + x * x, x * y + x + 2


@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize("name", RINGS)
def test_pivots(name: str, proof: bool) -> None:
    ring = ring_named(name)
    a, b, c = elements(ring)
    for rows, expected in (
        ([[1, 0], [0, 1]], ((0, 0), (1, 1))),
        ([[0, 0], [0, 0]], ()),
        ([[a, b], [a * c, b * c]], ((0, 0),)),
        ([[0, a, b], [c, 1, a], [c, 1 + a * c, a + b * c]], ((0, 1), (1, 0))),
    ):
        assert matrix(ring, rows).pluq(proof=proof).pivots() == expected


@pytest.mark.parametrize("name", RINGS)
def test_answers(name: str) -> None:
    ring = ring_named(name)
    a, b, c = elements(ring)
    A = matrix(ring, [[a, b], [c, 1]])
    assert A.pluq().determinant() == a - b * c
    assert times(A, A.pluq().inverse()) == [[1, 0], [0, 1]]
    B = matrix(ring, [[a, b], [a * c, b * c]])
    K = B.pluq().left_kernel_matrix()
    assert K.nrows() == 1 and K[0, 1] != 0 and times(K, B) == [[0, 0]]
    assert times(B, B.pluq().solve_right(B[:, 1:])) == table(B[:, 1:])
    with pytest.raises(ValueError, match="no solutions"):
        B.pluq().solve_right(matrix(ring, [[0], [1]]))
    for M in A, B:
        assert times(*M.leu()) == table(M) == times(*M.bruhat())


@pytest.mark.parametrize("name", WITHOUT_POINTS)
def test_a_point_is_found_in_a_larger_field(name: str, monkeypatch: Any) -> None:
    ring = ring_named(name)
    x, y = ring.gens()
    monkeypatch.delattr(plain.PlainElimination, "run")
    for _ in range(20):
        assert ones(matrix(ring, [[1, x], [y, 1 + x * y]]).rank_profile_matrix()) == [
            (0, 0),
            (1, 1),
        ]


def test_a_low_rank_over_a_high_degree_takes_no_long_proof(monkeypatch: Any) -> None:
    """The core is asked once at most, and with a limit."""
    z, asked = CyclotomicField(257).gen(), []
    original = number_field._for_images

    class Watched:
        def __init__(self, A: Any) -> None:
            self.images = original(A)

        def pivots(self, options: Any, proof: bool, seconds: float) -> Any:
            asked.append(seconds)
            return self.images.pivots(options, proof, seconds)

    monkeypatch.setattr(number_field, "_for_images", Watched)
    for n in 2, 4:
        A = matrix(n, n, lambda i, j: (z ** (i + 1) + 3) * (z ** (7 * j) - 5 * z**200))
        assert A.pluq().pivots() == ((0, 0),) and len(asked) == (n > 2)
    assert asked[0] < float("inf")


@pytest.mark.parametrize("conductor", [7, 12, 16, 30])
def test_proofs_at_the_primes_that_split_a_cyclotomic_field(
    conductor: int, monkeypatch: Any, rng: random.Random
) -> None:
    monkeypatch.setattr(tuning, "HIGH_DEGREE", 1000)
    K = CyclotomicField(conductor)
    A = matrix(K, 3, 4, lambda i, j: K([rng.randint(-9, 9) for _ in range(K.degree())]))
    A = A.stack(matrix(K, [[A[0, j] * K.gen() + A[2, j] for j in range(4)]]))
    assert A.pluq().pivots() == ((0, 0), (1, 1), (2, 2))


@pytest.mark.parametrize("density", [0.4, 0.7, 1])
def test_fraction_free_answers_over_a_number_field(
    density: float, monkeypatch: Any, rng: random.Random
) -> None:
    monkeypatch.setattr(tuning, "HIGH_DEGREE", 0)
    monkeypatch.setattr(tuning, "solves_in_number_field", lambda *_: True)
    K = NumberField(2 * X**3 - X + 5, "a")

    def entry(i: int, j: int) -> Any:
        return K([QQ(rng.randint(-3, 3)) / 2 for _ in range(3)]) * (rng.random() < density)

    for n in 1, 3, 4, 5, 6, 6:
        A, wide = matrix(K, n, n, entry), matrix(K, n, n + 2, entry)
        assert A.pluq().determinant() == determinant(A)
        assert table(wide.pluq().row_echelon_form(reduced=True)) == reduced(table(wide))
        with plain_only():
            expected = tuple(wide.transpose().pluq())
        assert tuple(wide.transpose().pluq()) == expected
