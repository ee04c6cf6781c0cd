"""Every family of rings that is accepted, and elements of each with digits of any length."""

from functools import cache

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

X = QQ["x"].gen()


def with_generators(ring, *more):
    return ring, [*ring.gens(), *map(ring, more)]


def over(base, names):
    return with_generators(base[names], base.gen())


def laurent(base, names):
    ring = LaurentPolynomialRing(base, names)
    return ring, [~ring.gen(), ring.gens()[-1]]


def fractions(ring):
    field = ring.fraction_field()
    return field, [field(ring.gens()[-1]), 1 / field(ring.gen() + 1)]


def circle():
    x, y = QQ["x,y"].gens()
    try:
        ring = x.parent().quotient(x * x + y * y - 1)
        ring.fraction_field()
    except ImportError:
        pytest.skip("this Sage has no Singular")
    return with_generators(ring)


def tower():
    base = QuadraticField(2, "r")
    return with_generators(base.extension(X**2 - 3, "s"), base.gen())


def closure():
    field = GF(3).algebraic_closure()
    return field, [field.gen(2), field.gen(3)]


# Each gives a ring, and the elements that its test entries are combinations of.
FAMILIES = {
    "GF(2)": lambda: with_generators(GF(2)),
    "GF(65521)": lambda: with_generators(GF(65521)),
    "GF(2^127-1)": lambda: with_generators(GF(2**127 - 1)),
    "GF(2^8)": lambda: with_generators(GF(2**8, "a")),
    "GF(3^20)": lambda: with_generators(GF(3**20, "a")),
    "GF((2^89-1)^2)": lambda: with_generators(GF((2**89 - 1) ** 2, "a")),
    "closure of GF(3)": closure,
    "ZZ": lambda: with_generators(ZZ),
    "QQ": lambda: (QQ, [QQ(1) / 6, QQ(1) / 10**20]),
    "Q(zeta3)": lambda: with_generators(CyclotomicField(3)),
    "Q(zeta5)": lambda: with_generators(K := CyclotomicField(5), K.gen() ** 2, K.gen() ** 3),
    "Q(zeta9)": lambda: with_generators(K := CyclotomicField(9), K.gen() ** 5 / 2),
    "Q(sqrt5)": lambda: with_generators(QuadraticField(5)),
    "cubic, not monic": lambda: with_generators(NumberField(3 * X**3 - X / 2 + 7, "a")),
    "Q(sqrt2)(sqrt3)": tower,
    "Z[i]": lambda: with_generators(QuadraticField(-1).maximal_order()),
    "AA": lambda: (AA, [AA(2).sqrt()]),
    "GF(2)[x]": lambda: with_generators(GF(2)["x"]),
    "GF(101)[x]": lambda: with_generators(GF(101)["x"]),
    "GF(9)[x]": lambda: over(GF(9, "a"), "x"),
    "GF(2^127-1)[x]": lambda: with_generators(GF(2**127 - 1)["x"]),
    "ZZ[x]": lambda: with_generators(ZZ["x"]),
    "QQ[x]": lambda: with_generators(QQ["x"], X**2 / 3),
    "Q(zeta3)[x]": lambda: over(CyclotomicField(3), "x"),
    "GF(5)[x,y]": lambda: with_generators(GF(5)["x,y"]),
    "ZZ[x,y]": lambda: with_generators(ZZ["x,y"]),
    "QQ[x,y]": lambda: with_generators(QQ["x,y"]),
    "ZZ[x][y]": lambda: over(ZZ["x"], "y"),
    "GF(5)[t,1/t]": lambda: laurent(GF(5), "t"),
    "ZZ[t,1/t]": lambda: laurent(ZZ, "t"),
    "QQ[s,t,1/s,1/t]": lambda: laurent(QQ, "s,t"),
    "Frac(GF(7)[x])": lambda: fractions(GF(7)["x"]),
    "Frac(ZZ[x])": lambda: fractions(ZZ["x"]),
    "Frac(QQ[x,y])": lambda: fractions(QQ["x,y"]),
    "QQ(t)": lambda: with_generators(K := FunctionField(QQ, "t"), 1 / (K.gen() - 1)),
    "QQ[x]/(x^3-2)": lambda: with_generators(QQ["x"].quotient(X**3 - 2)),
    "QQ[x,y]/(x^2+y^2-1)": circle,
}


@cache
def family(name):
    return FAMILIES[name]()


def drawer(name, rng, digits=1):
    """A function that gives random elements of that family."""
    ring, basis = family(name)
    limit = 10**digits
    return lambda: sum((rng.randint(-limit, limit) * x for x in [ring(1), *basis]), ring(0))


def filled(name, nrows, ncols, rng, digits=1, density=1):
    ring, draw = family(name)[0], drawer(name, rng, digits)
    entries = [draw() if rng.random() < density else ring(0) for _ in range(nrows * ncols)]
    return matrix(ring, nrows, ncols, entries)
