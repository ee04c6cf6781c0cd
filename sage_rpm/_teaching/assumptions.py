"""What an elimination takes for granted when its entries hold variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from sage.arith.misc import gcd
from sage.categories.function_fields import FunctionFields
from sage.categories.number_fields import NumberFields
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.quotient_ring import QuotientRing_nc

from .._basics.rings import exact_quotient, into_ring

LARGEST_FACTORED_DEGREE = 32  # beyond it, factoring may take far longer than the elimination

# Classes are known by their modules, which a modular Sage may lack.
_POLYNOMIAL_RINGS = tuple(
    f"sage.rings.polynomial.{kind}polynomial_ring"
    for kind in ("", "multi_", "laurent_", "infinite_")
)
# Sage has no one way of saying that it cannot do something.
_UNABLE = (ArithmeticError, AttributeError, ImportError, RuntimeError, TypeError, ValueError)


def has_variables(ring: Any) -> bool:
    """Tell whether the ring has indeterminates. The generator of a number field is not one."""
    if isinstance(ring, FractionField_generic):
        return has_variables(ring.ring())
    if isinstance(ring, QuotientRing_nc) and not isinstance(ring, PolynomialQuotientRing_generic):
        return has_variables(ring.cover_ring())
    modules = (cls.__module__ for cls in type(ring).__mro__)
    if ring in FunctionFields() or any(name.startswith(_POLYNOMIAL_RINGS) for name in modules):
        return True
    base = ring.base_ring()
    return base is not None and base is not ring and has_variables(base)


def assumptions(pivot: Any, entries: Iterable[Any], ring: Any) -> list[Any]:
    """
    Return elements of ``ring`` that vanish where the pivot does, or where an entry has a pole.

    The pivot is in the fraction field, and the entries are in ``ring``.
    """
    if not has_variables(ring):
        return []
    found: list[Any] = []
    for x in chain(_zeros(pivot), _poles_of_coefficients(pivot), *map(_poles, entries)):
        element = into_ring(pivot.parent()(x), ring)
        if element not in found:
            found.append(element)
    return found


def _is_of_fractions(ring: Any) -> bool:
    is_rational = ring in FunctionFields() and ring.base_field() is ring
    return is_rational or isinstance(ring, FractionField_generic)


def _zeros(x: Any) -> Iterator[Any]:
    """Yield the factors of the numerator of ``x`` that are not constant."""
    ring = x.parent()
    if not has_variables(ring):
        return
    if _is_of_fractions(ring):
        yield from _zeros(x.numerator())
        return
    for factor in _factors(x):
        coefficient = _as_coefficient(factor)
        yield from [factor] if coefficient is None else _zeros(coefficient)


def _poles(x: Any) -> Iterator[Any]:
    """Yield the factors that are not constant of the denominators in ``x``, at any depth."""
    if _is_of_fractions(x.parent()):
        yield from _zeros(x.denominator())
    yield from _poles_of_coefficients(x)


def _poles_of_coefficients(x: Any) -> Iterator[Any]:
    """Yield those of them that lie deeper than its own denominator, as in ``QQ(a)[b]``."""
    ring = x.parent()
    if _is_of_fractions(ring):
        yield from _poles_of_coefficients(x.numerator())
        yield from _poles_of_coefficients(x.denominator())
    elif ring.base_ring() is not ring and has_variables(ring.base_ring()):
        x = x.lift() if isinstance(ring, QuotientRing_nc) else x
        for coefficient in x.coefficients() if hasattr(x, "coefficients") else x.list():
            yield from _poles(coefficient)


def _as_coefficient(x: Any) -> Any:
    """Return ``x`` as an element of the ring beneath its own, or ``None`` if it is not one."""
    ring = x.parent()
    try:
        c = x.constant_coefficient() if hasattr(x, "constant_coefficient") else ring.base_ring()(x)
        return c if c.parent() is not ring and ring(c) == x else None
    except _UNABLE:
        return None


def _factors(x: Any) -> list[Any]:
    """Return the distinct factors of a polynomial up to constants, or else ``x`` alone."""
    ring = x.parent()
    try:
        # The first class factors in another process.
        if isinstance(x, MPolynomial_polydict) or not _is_quick_to_factor_over(ring.base_ring()):
            return [x]
        if 0 < x.degree() <= LARGEST_FACTORED_DEGREE:
            factors = (primitive := _without_integer_content(x)).factor()
            if factors.value() == primitive:
                return [ring(factors.unit()), *(ring(factor) for factor, _ in factors)]
    except _UNABLE:
        pass
    return [x]


def _is_quick_to_factor_over(base: Any) -> bool:
    """Over ``QQbar`` it takes a splitting field. Over fractions, monic factors would gain poles."""
    if has_variables(base):
        return not base.is_field() and _is_quick_to_factor_over(base.base_ring())
    return bool(base is ZZ or base in NumberFields() or base.is_finite())


def _without_integer_content(x: Any) -> Any:
    """Divide by the integer that Sage would otherwise split into primes, however large it is."""
    integers = [x]
    while has_variables(integers[0].parent()):
        integers = [c for polynomial in integers for c in polynomial.coefficients()]
    return exact_quotient(x, x.parent()(gcd(integers))) if integers[0].parent() is ZZ else x
