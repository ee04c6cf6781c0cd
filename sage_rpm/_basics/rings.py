"""Which matrices are accepted, and the field that their factors are over."""

from __future__ import annotations

import operator
from typing import Any

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.structure.element import Matrix

# Lazy series and lazy reals call themselves exact, but cannot always tell a zero.
_NOT_EXACT = ("sage.rings.lazy_", "sage.rings.real_lazy")
# Boolean polynomial rings call themselves integral domains, though x * (x + 1) is 0.
_NOT_DOMAINS = ("sage.rings.polynomial.pbori",)


def not_a_matrix(A: Any) -> TypeError:
    return TypeError(
        f"expected a Sage matrix, not {type(A).__name__}; "
        "build one over an exact ring, as in matrix(QQ, [[1, 2], [3, 4]])"
    )


def check_matrix(A: Any) -> None:
    """Raise a ``TypeError`` unless ``A`` is a Sage matrix."""
    if not isinstance(A, Matrix):
        raise not_a_matrix(A)


def _is_built_on(ring: Any, modules: tuple[str, ...]) -> bool:
    """Tell whether the class of the ring, or of a ring beneath it, is from those modules."""
    base = ring.base_ring()
    return type(ring).__module__.startswith(modules) or (
        base is not None and base is not ring and _is_built_on(base, modules)
    )


def fraction_field(ring: Any) -> Any:
    """Return the fraction field of an exact integral domain; any other ring is a ``TypeError``."""
    if not ring.is_exact() or _is_built_on(ring, _NOT_EXACT):
        raise TypeError(
            f"rank profiles need an exact zero test, which {ring} does not have; "
            "use change_ring() to move to an exact ring such as QQ, QQbar, GF(p) or QQ['x']"
        )
    try:
        if ring.is_field():
            return ring
    except (AttributeError, NotImplementedError):
        pass  # fraction_field() decides
    try:
        if ring.is_integral_domain() and not _is_built_on(ring, _NOT_DOMAINS):
            return ring.fraction_field()
    except (AttributeError, NotImplementedError, TypeError, ValueError):
        pass  # Sage knows of no fraction field
    raise TypeError(
        f"elimination needs a fraction field, which {ring} does not have; "
        "use change_ring() to move to a field or an integral domain such as GF(p), QQ or ZZ"
    )


def field_of(A: Any) -> Any:
    """Return the field of the factors of ``A``, or refuse ``A`` with a ``TypeError``."""
    check_matrix(A)
    return fraction_field(A.base_ring())


def exact_quotient(a: Any, b: Any) -> Any:
    """Return ``a / b`` in a ring of polynomials, where ``b`` is known to divide ``a``."""
    # That class divides through Singular, which a modular Sage may lack. And Singular refuses many
    # rings of coefficients, such as large prime fields and Zmod(p).
    if not isinstance(a, MPolynomial_polydict):
        try:
            return a // b
        except NotImplementedError:
            if not isinstance(a, MPolynomial):
                raise
    # Any order of the monomials will do for a division that leaves no remainder.
    rest, quotient = {tuple(e): c for e, c in a.dict().items()}, {}
    (top, leading), *terms = sorted(((tuple(e), c) for e, c in b.dict().items()), reverse=True)
    divide = operator.truediv if a.base_ring().is_field() else exact_quotient
    while rest:
        highest = max(rest)
        shift = tuple(map(operator.sub, highest, top))
        if any(k < 0 for k in shift):
            raise ArithmeticError("the division leaves a remainder")
        factor = quotient[shift] = divide(rest.pop(highest), leading)
        for exponents, coefficient in terms:
            place = tuple(map(operator.add, exponents, shift))
            if value := rest.pop(place, 0) - factor * coefficient:
                rest[place] = value
    return a.parent()(quotient)


def into_ring(x: Any, ring: Any) -> Any:
    """
    Return an element of the fraction field that is known to lie in ``ring`` as one of ``ring``.

    Sage does not cancel every fraction: it has no gcd in most quotient rings, and leaves units in
    the denominator in Laurent rings. If no division succeeds either, ``x`` is returned as it is.
    """
    ways = (
        lambda: ring(x),
        lambda: ring(exact_quotient(x.numerator(), x.denominator())),
        lambda: exact_quotient(ring(x.numerator()), ring(x.denominator())),
        lambda: ring(ring(x.numerator()) / ring(x.denominator())),
        lambda: _over_monomial(x, ring),
    )
    for way in ways:
        try:
            y = way()
        except (ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError):
            continue
        if x.parent()(y) == x:
            return y
    return x


def _over_monomial(x: Any, ring: Any) -> Any:
    """Return a fraction of polynomials in a Laurent ring, where monomials are units."""
    numerator, denominator = x.numerator(), x.denominator()
    lowest = [min(exponents) for exponents in zip(*denominator.exponents())]
    monomial = denominator.parent().monomial(*lowest)
    quotient = exact_quotient(numerator, exact_quotient(denominator, monomial))
    return ring(quotient) * ring.monomial(*(-k for k in lowest))
