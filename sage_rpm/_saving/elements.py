"""The elements of the rings that rings.py describes, as Python's own types."""

from __future__ import annotations

from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from .checks import exactly

# A kind of ring, then what defines one of that kind. Saved files hold these for good.
Description = tuple[Any, ...]


def encode(description: Description, x: Any) -> Any:
    """Return an element of the ring of that description in Python's own types."""
    kind = description[0]
    if kind in ("ZZ", "GF(p)", "Zmod"):
        return int(x)
    if kind == "QQ":
        return int(x.numerator()), int(x.denominator())
    if kind == "GF(q)":
        return [int(c) for c in x.polynomial()]
    if kind == "number field":
        return [encode(("QQ",), c) for c in x.list()]
    if kind == "multivariate":
        return {tuple(map(int, e)): encode(description[1], c) for e, c in x.dict().items()}
    if kind == "univariate" and description[3:] == ("sparse",):
        return {int(k): encode(description[1], c) for k, c in x.dict().items()}
    if kind == "univariate":
        return [encode(description[1], c) for c in x.list()]
    if kind in ("fractions", "function field"):
        return encode(description[1], x.numerator()), encode(description[1], x.denominator())
    if kind == "quotient":
        return encode(description[1], x.lift())
    return x


def decode(description: Description, ring: Any, data: Any) -> Any:
    """Undo :func:`encode`. Sage's constructors see nothing that has not been checked."""
    kind = description[0]
    if kind in ("ZZ", "GF(p)", "Zmod"):
        return ring(_residue(data, ring))
    if kind == "QQ":
        numerator, denominator = exactly(tuple, data)
        return QQ(exactly(int, numerator)) / exactly(int, denominator)
    if kind == "GF(q)":
        return ring(ring.polynomial_ring()([_residue(c, ring) for c in exactly(list, data)]))
    if kind == "number field":
        return ring([decode(("QQ",), QQ, c) for c in exactly(list, data)])
    if kind == "multivariate":
        base, terms = ring.base_ring(), exactly(dict, data).items()
        return ring({_exponents(e, ring): decode(description[1], base, c) for e, c in terms})
    if kind == "univariate" and description[3:] == ("sparse",):
        base, terms = ring.base_ring(), exactly(dict, data).items()
        return ring({_exponents((k,), ring)[0]: decode(description[1], base, c) for k, c in terms})
    if kind == "univariate":
        return ring([decode(description[1], ring.base_ring(), c) for c in exactly(list, data)])
    if kind in ("fractions", "function field"):
        domain = (ring if kind == "fractions" else ring.field()).ring()
        top, bottom = (ring(decode(description[1], domain, x)) for x in exactly(tuple, data))
        return top / bottom
    if kind == "quotient":
        return ring(decode(description[1], ring.polynomial_ring(), data))
    return _remade(ring, data)


def _residue(data: Any, ring: Any) -> int:
    value, modulus = exactly(int, data), int(ring.characteristic())
    if modulus and not 0 <= value < modulus:
        raise ValueError("one of its entries is not reduced")
    return value


def _exponents(data: Any, ring: Any) -> tuple[int, ...]:
    if len(exactly(tuple, data)) != ring.ngens() or any(exactly(int, k) < 0 for k in data):
        raise ValueError("one of its entries is not a polynomial in its variables")
    return data


def _remade(ring: Any, x: Any) -> Any:
    """
    Return an element from one of Sage's pickles as one of the ring's own class.

    The pickle of a ring of polynomials forgets its implementation, while those of its elements keep
    their class. Arithmetic between two classes of one parent crashes.
    """
    if parent(x) != ring:
        return ring.coerce(x)
    if isinstance(ring, FractionField_generic):
        top, bottom = (_remade(ring.ring(), part) for part in (x.numerator(), x.denominator()))
        return ring(top) / ring(bottom)
    if isinstance(ring, MPolynomialRing_base):
        return ring({e: _remade(ring.base_ring(), c) for e, c in x.dict().items()})
    if isinstance(ring, PolynomialQuotientRing_generic):
        return ring(_remade(ring.polynomial_ring(), x.lift()))
    if isinstance(x, Polynomial):
        return ring({k: _remade(ring.base_ring(), c) for k, c in x.dict().items()})
    return ring(x)
