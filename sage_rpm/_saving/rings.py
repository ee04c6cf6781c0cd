"""
Common rings as Python's own types.

Sage's pickles do not travel between its versions: 9.5 cannot load a ``GF(7)`` saved by 10. A ring
that is not known here, and its elements, are left to those pickles.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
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
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .checks import exactly
from .elements import Description, decode, encode

# The kinds of ring whose description starts with that of another.
_OVER_ANOTHER = "multivariate", "univariate", "fractions", "function field", "quotient"


def describe(ring: Any) -> Description:
    """Return a description from which :func:`build` gives this very ring."""
    for guess in _guesses(ring):
        with suppress(ImportError, NotImplementedError, ValueError):  # no such implementation
            if build(guess) is ring:
                return guess
    return "sage", ring


def is_portable(description: Description) -> bool:
    """Tell whether a description, and the elements that go with it, hold nothing of Sage's."""
    kind = description[0]
    return is_portable(description[1]) if kind in _OVER_ANOTHER else kind != "sage"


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
            usual = "multivariate", describe(ring.base_ring()), ring.variable_names(), order.name()
            yield from (usual, (*usual, "generic"))
    elif isinstance(ring.zero(), Polynomial):
        plain = "univariate", describe(ring.base_ring()), ring.variable_name()
        yield from (plain, *((*plain, name) for name in ("NTL", "FLINT", "generic", "sparse")))
    elif isinstance(ring, PolynomialQuotientRing_generic):
        cover = describe(ring.polynomial_ring())
        yield "quotient", cover, encode(cover, ring.modulus()), ring.variable_name()
    elif isinstance(ring, FractionField_generic):
        yield "fractions", describe(ring.ring())
    elif ring in FunctionFields() and ring.base_field() is ring:
        yield "function field", describe(ring.field().ring())


def build(description: Description) -> Any:
    """Return the ring of that description."""
    kind, *data = exactly(tuple, description)
    if kind not in _BUILDERS:
        raise ValueError("its ring is of no known kind")
    if kind in _OVER_ANOTHER:
        return _BUILDERS[kind](data[0], build(data[0]), *data[1:])
    return _BUILDERS[kind](*data)


def _prime(p: Any) -> Any:
    """Sage would factor any other number."""
    if not ZZ(exactly(int, p)).is_pseudoprime():
        raise ValueError("the characteristic of its ring is not prime")
    return ZZ(p)


def _number_field(modulus: tuple[Any, ...], variable: str, name: str) -> Any:
    polynomials = PolynomialRing(QQ, exactly(str, variable))
    return QQ.extension(polynomials([decode(("QQ",), QQ, x) for x in modulus]), exactly(str, name))


def _multivariate(
    _: Description, base: Any, names: tuple[str, ...], order: str, implementation: str | None = None
) -> Any:
    count, order = len(exactly(tuple, names)), exactly(str, order)
    return PolynomialRing(base, count, names, order=order, implementation=implementation)


def _univariate(_: Description, base: Any, name: str, implementation: str | None = None) -> Any:
    if implementation == "sparse":
        return PolynomialRing(base, exactly(str, name), sparse=True)
    return PolynomialRing(base, exactly(str, name), implementation=implementation)


def _quotient(description: Description, cover: Any, modulus: Any, name: str) -> Any:
    return cover.quotient(decode(description, cover, modulus), exactly(str, name))


def _function_field(_: Description, polynomials: Any) -> Any:
    from sage.rings.function_field.constructor import FunctionField

    return FunctionField(polynomials.base_ring(), polynomials.variable_name())


def _extension_field(
    p: int, coefficients: tuple[int, ...], name: str, implementation: str | None, prefix: str | None
) -> Any:
    modulus = decode(("univariate", ("GF(p)",)), GF(_prime(p))["x"], list(coefficients))
    order = ZZ(p) ** modulus.degree()
    if prefix is not None:  # made without a name, so it coerces into the larger such fields
        field = GF(order, impl=implementation, prefix=prefix)
        if field.modulus() == modulus:
            return field
    return GF(order, exactly(str, name), modulus, impl=implementation)


_BUILDERS: dict[str, Callable[..., Any]] = {
    "ZZ": lambda: ZZ,
    "QQ": lambda: QQ,
    "GF(p)": lambda p: GF(_prime(p)),
    "Zmod": lambda p: IntegerModRing(_prime(p)),
    "GF(q)": _extension_field,
    "number field": _number_field,
    "multivariate": _multivariate,
    "univariate": _univariate,
    "fractions": lambda _, domain: domain.fraction_field(),
    "function field": _function_field,
    "quotient": _quotient,
    "sage": lambda ring: ring,
}
