"""Rings that need more than their usual description to be saved, and a matrix over any ring."""

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, QuadraticField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ


def ntl(base):
    return PolynomialRing(base, "t", implementation="NTL")


def generic(base, names, **keywords):
    return PolynomialRing(base, names, implementation="generic", **keywords)


OTHER_RINGS = {
    "ZZ[t], NTL": lambda: ntl(ZZ),
    "GF(7)[t], NTL": lambda: ntl(GF(7)),
    "ZZ(t), NTL": lambda: ntl(ZZ).fraction_field(),
    "ZZ[t][u], NTL": lambda: ntl(ZZ)["u"],
    "ZZ[t][u], NTL, sparse": lambda: PolynomialRing(ntl(ZZ), "u", sparse=True),
    "GF(7)[t]/(t^2+1), NTL": lambda: ntl(GF(7)).quotient(ntl(GF(7))([1, 0, 1])),
    "QQ[t], generic": lambda: generic(QQ, "t"),
    "QQ[t], sparse": lambda: PolynomialRing(QQ, "t", sparse=True),
    "QQ[x,y], generic": lambda: generic(QQ, "x,y"),
    "QQ[x,y,z], generic, blocks": lambda: generic(QQ, "x,y,z", order="lex(1),degrevlex(2)"),
    "QQ[t]/(t^3-2)": lambda: QQ["t"].quotient(QQ["t"]([-2, 0, 0, 1])),
    "Laurent": lambda: LaurentPolynomialRing(QQ, "q"),
    "QQ(sqrt 5), embedded": lambda: QuadraticField(5),
    "ZZ[sqrt 5]": lambda: QuadraticField(5).maximal_order(),
    "cyclotomic": lambda: CyclotomicField(5),
    "AA": lambda: AA,
    "AA[t]": lambda: AA["t"],
}


def example(ring):
    """A 3 x 4 matrix of rank 2."""
    x = ring.gen(0) + 2
    return matrix(ring, [[0, 0, 1, x], [0, 0, x, x * x], [0, 1, x**3, 5]])
