"""The engine for rings of polynomials, their quotients, and the fraction fields of both."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ

from .._basics import tuning
from .._basics.element_matrix import ElementMatrix, Row
from .._basics.rings import exact_quotient, fraction_field
from .._basics.strategy import Options
from . import fraction_free
from .by_minor import AnswersByMinor
from .plain import PlainElimination, factors_along_pivots
from .presentation import cover_of, for_images, is_polynomial_ring
from .seam import Elimination, Factors, Pivots


def numerators_of(field: Any) -> Any:
    """Return the ring of polynomials, or its quotient, that ``field`` is the fractions of."""
    if field in FunctionFields() and field.base_field() is field:
        field = field.field()
    ring = field.ring() if isinstance(field, FractionField_generic) else field
    above = _above(ring)
    # Exact division in it must come down to that of its coefficients.
    base = above
    while is_polynomial_ring(base):
        base = base.base_ring()
    return ring if base is not above and (base is ZZ or base.is_field()) else None


def is_of_polynomials(ring: Any) -> bool:
    return numerators_of(fraction_field(ring)) is not None


class PolynomialElimination(AnswersByMinor):
    """
    Pivots come from images at points or, if their proof is too dear, from Bareiss's elimination.

    Answers are computed without fractions. In a quotient ring, they are computed in the ring above
    it, where division is exact, and then reduced: a determinant commutes with the reduction.
    """

    __slots__ = ()

    read = staticmethod(ElementMatrix.of)

    @classmethod
    def run(cls, parent: Any, source: ElementMatrix, options: Options, proof: bool) -> Elimination:
        ring = numerators_of(source.field)
        cleared = _cleared(source, ring)[0]
        images = for_images(cleared, ring)
        found: tuple[Pivots, bool] | float = math.inf
        if images is not None:
            updates = source.nrows * source.ncols * min(source.nrows, source.ncols)
            found = images.pivots(options, proof, tuning.LEAST_UPDATE_SECONDS * updates)
        # A fraction-free elimination has no foreseeable cost, so it gets as long as the proof
        # would take. The two give the same pivots.
        if isinstance(found, float) and cover_of(ring) is None:
            pivots = fraction_free.pivots_within(cleared, options, found)
            found = found if pivots is None else (pivots, True)
        if isinstance(found, float) and images is not None and found < math.inf:
            found = images.pivots(options, proof, math.inf)
        if isinstance(found, float):
            plain = PlainElimination.run(parent, source, options, proof)
            return cls(parent, options, plain.pivots, source, plain.factors())
        return cls(parent, options, found[0], source, None, found[1])

    def _compute_factors(self) -> Factors:
        return factors_along_pivots(self)

    def minor_determinant(self) -> Any:
        ring = numerators_of(self.field)
        if not self.rank:
            return self.field.one()
        M, scales = _cleared(self.minor(), ring)
        unit, M = fraction_free.without_unit_pivots(_lifted(M, ring))
        if M.nrows <= tuning.largest_expansion(_variables(_above(ring))):
            value = ring(unit * fraction_free.determinant_by_minors(M))
        else:
            value = ring(unit * fraction_free.determinant_by_elimination(M))
        if ring is self.parent.base_ring():
            return value
        return self.field(value) / self.field(math.prod(scales, start=ring.one()))

    def _solve(self, M: ElementMatrix, B: ElementMatrix) -> ElementMatrix | None:
        field, size = M.field, M.ncols
        ring = numerators_of(field)
        system = _cleared(fraction_free.augmented(M, B), ring)[0]
        solution, denominator, leftover = fraction_free.solve(_lifted(system, ring), size)
        if any(map(ring, leftover)):
            return None
        inverse = ~field(ring(denominator)) if size else None
        rows = {
            i: {j: field(y) * inverse for j, x in row.items() if (y := ring(x))}
            for i, row in solution.items()
        }
        return ElementMatrix(field, size, B.ncols, rows)


def _above(ring: Any) -> Any:
    cover = cover_of(ring)
    return ring if cover is None else cover


def _variables(ring: Any) -> int:
    return ring.ngens() + _variables(ring.base_ring()) if is_polynomial_ring(ring) else 0


def _cleared(A: ElementMatrix, ring: Any) -> tuple[ElementMatrix, list[Any]]:
    """Multiply each row by a common denominator. Return the matrix over ``ring``, and those."""
    rows, scales = {}, []
    for i, row in A.rows.items():
        if all(x.parent() is ring for x in row.values()):
            rows[i] = row
        else:
            rows[i], scale = _cleared_row({j: A.field(x) for j, x in row.items()}, ring)
            scales.append(scale)
    return ElementMatrix(A.field, A.nrows, A.ncols, rows), scales


def _cleared_row(row: Row, ring: Any) -> tuple[Row, Any]:
    fractions = {j: (ring(x.numerator()), ring(x.denominator())) for j, x in row.items()}
    distinct: list[Any] = []
    for _, denominator in fractions.values():
        if denominator not in distinct:
            distinct.append(denominator)
    cofactors = _cofactors(distinct, ring)
    cleared = {j: x * cofactors[distinct.index(d)] for j, (x, d) in fractions.items()}
    return cleared, distinct[0] * cofactors[0]


def _cofactors(elements: list[Any], ring: Any) -> list[Any]:
    """Return what takes each element to one common multiple: the least, if the ring has a gcd."""
    if len(elements) > 1 and cover_of(ring) is None:
        with suppress(AttributeError, ImportError, NotImplementedError, TypeError):
            multiple = elements[0]
            for x in elements[1:]:
                multiple *= exact_quotient(x, x.gcd(multiple))
            return [exact_quotient(multiple, x) for x in elements]
    others = (elements[:k] + elements[k + 1 :] for k in range(len(elements)))
    return [math.prod(factors, start=ring.one()) for factors in others]


def _lifted(A: ElementMatrix, ring: Any) -> ElementMatrix:
    """Return a matrix over a quotient ring in the polynomials above it, and any other as it is."""
    if cover_of(ring) is None:
        return A
    rows = {i: {j: x.lift() for j, x in row.items()} for i, row in A.rows.items()}
    return ElementMatrix(A.field, A.nrows, A.ncols, rows)
