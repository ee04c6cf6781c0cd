"""
Common rings and their elements as Python's own types.

Sage's pickles do not travel between its versions: 9.5 cannot load a ``GF(7)`` saved by 10. A ring
that is not known here, and its elements, are left to those pickles.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing, IntegerModRing_generic
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

# A kind of ring, then what defines one of that kind. Saved files hold these for good.
Description = tuple[Any, ...]


def describe(ring: Any) -> Description:
    """Return a description from which :func:`build` gives this very ring."""
    return next((guess for guess in _guesses(ring) if build(guess) is ring), ("sage", ring))


def _guesses(ring: Any) -> Iterator[Description]:
    if ring is ZZ or ring is QQ:
        yield ("ZZ" if ring is ZZ else "QQ",)
    elif isinstance(ring, IntegerModRing_generic):
        yield "GF(p)" if isinstance(ring, FiniteField) else "Zmod", int(ring.order())
    elif isinstance(ring, FiniteField) and ring.degree() > 1:
        modulus = tuple(map(int, ring.modulus()))
        common = "GF(q)", int(ring.characteristic()), modulus, ring.variable_name()
        for implementation in (None, "pari_ffelt", "ntl"):
            if implementation != "ntl" or ring.characteristic() == 2:
                yield *common, implementation, getattr(ring, "_prefix", None)
    elif isinstance(ring, NumberField) and ring.is_absolute():
        modulus = tuple(encode(("QQ",), x) for x in ring.polynomial())
        yield "number field", modulus, ring.polynomial().variable_name(), ring.variable_name()
    elif isinstance(ring, MPolynomialRing_base):
        order = ring.term_order()
        if not order.is_block_order() and order.weights() is None and order.matrix() is None:
            yield "multivariate", describe(ring.base_ring()), ring.variable_names(), order.name()
    elif isinstance(ring.zero(), Polynomial):
        yield "univariate", describe(ring.base_ring()), ring.variable_name()
    elif isinstance(ring, FractionField_generic):
        yield "fractions", describe(ring.ring())
    elif ring in FunctionFields() and ring.base_field() is ring:
        yield "function field", describe(ring.field().ring())


def build(description: Description) -> Any:
    """Return the ring of that description."""
    kind, *data = description
    if kind in ("ZZ", "QQ"):
        return ZZ if kind == "ZZ" else QQ
    if kind in ("GF(p)", "Zmod"):
        return (GF if kind == "GF(p)" else IntegerModRing)(ZZ(data[0]))
    if kind == "GF(q)":
        return _extension_field(*data)
    if kind == "number field":
        modulus, variable, name = data
        return QQ.extension(QQ[variable]([decode(("QQ",), QQ, x) for x in modulus]), name)
    if kind == "multivariate":
        base, names, order = data
        return PolynomialRing(build(base), len(names), names, order=order)
    if kind == "univariate":
        return PolynomialRing(build(data[0]), data[1])
    if kind == "fractions":
        return build(data[0]).fraction_field()
    if kind == "function field":
        from sage.rings.function_field.constructor import FunctionField

        polynomials = build(data[0])
        return FunctionField(polynomials.base_ring(), polynomials.variable_name())
    return data[0]


def _extension_field(
    p: int, coefficients: tuple[int, ...], name: str, implementation: str | None, prefix: str | None
) -> Any:
    modulus = GF(p)["x"](list(coefficients))
    order = ZZ(p) ** modulus.degree()
    if prefix is not None:  # made without a name, so it coerces into the larger such fields
        field = GF(order, impl=implementation, prefix=prefix)
        if field.modulus() == modulus:
            return field
    return GF(order, name, modulus, impl=implementation)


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
    if kind == "univariate":
        return [encode(description[1], c) for c in x.list()]
    if kind in ("fractions", "function field"):
        return encode(description[1], x.numerator()), encode(description[1], x.denominator())
    return x


def decode(description: Description, ring: Any, data: Any) -> Any:
    """Undo :func:`encode`."""
    kind = description[0]
    if kind == "QQ":
        return QQ(data[0]) / data[1]
    if kind == "GF(q)":
        return ring(ring.polynomial_ring()(data))
    if kind == "number field":
        return ring([decode(("QQ",), QQ, c) for c in data])
    if kind == "multivariate":
        return ring({e: decode(description[1], ring.base_ring(), c) for e, c in data.items()})
    if kind == "univariate":
        return ring([decode(description[1], ring.base_ring(), c) for c in data])
    if kind in ("fractions", "function field"):
        domain = (ring if kind == "fractions" else ring.field()).ring()
        numerator, denominator = (ring(decode(description[1], domain, part)) for part in data)
        return numerator / denominator
    return ring(data)
