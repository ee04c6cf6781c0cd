"""
Sage's rings as the core sees them: polynomials over QQ or GF(p), modulo at most one relation.

The generator of a number field, or of a finite field of coefficients, is one more variable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any, NamedTuple

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

from .._basics import tuning
from .._basics.element_matrix import ElementMatrix
from .._native import core

Terms = dict[tuple[int, ...], Any]  # coefficients by exponents


class Presentation(NamedTuple):
    characteristic: int
    variables: int
    terms_of: Callable[[Any], Terms]
    relation: Terms  # the first variable occurs in it, unless it is empty


def is_polynomial_ring(ring: Any) -> bool:
    return isinstance(ring, MPolynomialRing_base) or isinstance(ring.zero(), Polynomial)


def cover_of(ring: Any) -> Any:
    """Return the polynomial ring that ``ring`` is given as a quotient of, or ``None``."""
    if isinstance(ring, PolynomialQuotientRing_generic):
        return ring.polynomial_ring()
    if isinstance(ring, QuotientRing_nc) and is_polynomial_ring(ring.cover_ring()):
        return ring.cover_ring()
    return None


def present(ring: Any) -> Presentation | None:
    """Return the presentation of a ring, or ``None`` if it has none that the core can use."""
    if ring is ZZ or ring is QQ:
        return Presentation(0, 0, lambda x: {(): x}, {})
    if isinstance(ring, NumberField):
        modulus = _by_power(ring.absolute_polynomial().list())
        return Presentation(0, 1, lambda x: _by_power(x._coefficients()), modulus)
    if isinstance(ring, (FiniteField, IntegerModRing_generic)):
        return _finite_field(ring)
    if is_polynomial_ring(ring):
        return _polynomials(ring)
    cover = cover_of(ring)
    return None if cover is None else _quotient(ring, cover)


def _by_power(coefficients: Iterable[Any]) -> Terms:
    return {(k,): c for k, c in enumerate(coefficients) if c}


def _finite_field(ring: Any) -> Presentation | None:
    p = int(ring.characteristic())
    if p >> 64 or ring.degree() > tuning.LARGEST_COEFFICIENT_DEGREE:
        return None
    if ring.degree() == 1:
        return Presentation(p, 0, lambda x: {(): int(x)}, {})
    modulus = _by_power(map(int, ring.modulus()))
    return Presentation(p, 1, lambda x: _by_power(map(int, x.polynomial())), modulus)


def _polynomials(ring: Any) -> Presentation | None:
    base = present(ring.base_ring())
    if base is None:
        return None
    count, inner = int(ring.ngens()), base.terms_of
    exponents: Any = tuple if isinstance(ring, MPolynomialRing_base) else lambda k: (k,)

    def terms_of(x: Any) -> Terms:
        return {
            first + exponents(last): number
            for last, coefficient in x.dict().items()
            for first, number in inner(coefficient).items()
        }

    relation = {first + (0,) * count: c for first, c in base.relation.items()}
    return Presentation(base.characteristic, base.variables + count, terms_of, relation)


def _quotient(ring: Any, cover: Any) -> Presentation | None:
    above = present(cover)
    univariate = isinstance(ring, PolynomialQuotientRing_generic)
    generators = [ring.modulus()] if univariate else ring.defining_ideal().gens()
    if above is None or above.relation or len(generators) != 1:
        return None
    relation, lifted = above.terms_of(generators[0]), above.terms_of
    first = next((v for v in range(above.variables) if any(e[v] for e in relation)), None)
    if first is None:
        return None

    def rotated(terms: Terms) -> Terms:
        return {e[first:] + e[:first]: c for e, c in terms.items()}

    return above._replace(terms_of=lambda x: rotated(lifted(x.lift())), relation=rotated(relation))


def for_images(A: ElementMatrix, ring: Any) -> core.PolynomialStorage | None:
    """Return a matrix with its entries in ``ring`` as the core takes it, if it can and should."""
    presentation = present(ring) if tuning.suits_images(A.nrows, A.ncols) else None
    if presentation is None:
        return None
    characteristic, variables, terms_of, relation = presentation
    entries = ((i, j, terms_of(x)) for i, row in A.rows.items() for j, x in row.items())
    if not variables:  # the core wants one, which need not occur
        variables, entries = 1, ((i, j, _by_power(terms.values())) for i, j, terms in entries)
    try:
        return core.PolynomialStorage(
            (A.nrows, A.ncols), characteristic, variables, chain(entries, [(A.nrows, 0, relation)])
        )
    except OverflowError:  # a huge exponent
        return None
