"""The engine for number fields and their orders."""

from __future__ import annotations

import math
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from .._basics import tuning
from .._basics.element_matrix import ElementMatrix
from .._basics.rings import fraction_field
from .._basics.strategy import Options
from .._native import core
from . import fraction_free
from .by_factors import product_of_pivots
from .by_minor import AnswersByMinor
from .cyclotomic import CyclotomicMatrix
from .plain import PlainElimination, factors_along_pivots
from .presentation import for_images
from .seam import Elimination, Factors, Pivots


def is_in_number_field(ring: Any) -> bool:
    return isinstance(fraction_field(ring), NumberField)


class NumberFieldElimination(AnswersByMinor):
    """
    Pivots come from images at primes of degree one, and answers from systems over QQ.

    Both grow quickly with the degree, so a matrix that is small beside it is eliminated exactly.
    """

    __slots__ = ()

    @staticmethod
    def read(A: Any) -> ElementMatrix:
        return CyclotomicMatrix(A) if CyclotomicMatrix.suits(A) else ElementMatrix.of(A)

    @classmethod
    def run(cls, parent: Any, source: ElementMatrix, options: Options, proof: bool) -> Elimination:
        shape = source.nrows, source.ncols, int(source.field.absolute_degree())
        images = None if tuning.is_tiny_for_degree(*shape) else _for_images(source)
        found: tuple[Pivots, bool] | float = math.inf
        if images is not None:
            found = images.pivots(options, proof, tuning.exact_steps_seconds(*shape))
        # A proof grows with the square of the degree, and an exact elimination of a small rank
        # does not. It gets a share of the time that the proof would take.
        if isinstance(found, float):
            pivots = fraction_free.pivots_within(source.in_field(), options, found / 4)
            found = found if pivots is None else (pivots, True)
        if isinstance(found, float) and images is not None:
            found = images.pivots(options, proof, math.inf)
        if isinstance(found, float):
            return PlainElimination.run(parent, source, options, proof)
        return cls(parent, options, found[0], source, None, found[1])

    def _has_high_degree(self) -> bool:
        return bool(self.field.absolute_degree() >= tuning.HIGH_DEGREE)

    def _compute_factors(self) -> Factors:
        if not self._has_high_degree():
            return factors_along_pivots(self)
        steps = fraction_free.FactorsFromMinors(self.source.in_field(), self.options.strategy)
        steps.follow(zip(self.pivot_rows, self.pivot_cols))
        return Factors(steps.packed(), *steps.occupied())

    def minor_determinant(self) -> Any:
        if not self.rank or not self._has_high_degree():
            return product_of_pivots(self)
        if self.rank <= tuning.largest_expansion(1):
            return fraction_free.determinant_by_minors(self.minor().in_field())
        return fraction_free.determinant_by_elimination(self.minor().in_field())

    def _solve(self, M: ElementMatrix, B: ElementMatrix) -> ElementMatrix | None:
        if M.field is QQ or tuning.solves_in_number_field(M.ncols, M.field.absolute_degree()):
            return _solve_fraction_free(M, B)
        return _solve_over_rationals(M, B)


def _for_images(A: ElementMatrix) -> core.PolynomialStorage | None:
    return A.for_images() if isinstance(A, CyclotomicMatrix) else for_images(A.in_field(), A.field)


def _solve_fraction_free(M: ElementMatrix, B: ElementMatrix) -> ElementMatrix | None:
    system = fraction_free.augmented(M, B).in_field()
    solution, denominator, leftover = fraction_free.solve(system, M.ncols)
    if leftover:
        return None
    inverse = ~denominator if any(solution.values()) else None
    rows = {i: {j: x * inverse for j, x in row.items()} for i, row in solution.items()}
    return ElementMatrix(M.field, M.ncols, B.ncols, rows)


def _solve_over_rationals(M: ElementMatrix, B: ElementMatrix) -> ElementMatrix | None:
    """An unknown is ``degree`` rational ones, and an entry of ``M`` is how it acts on them."""
    field = M.field
    degree, generator = int(field.absolute_degree()), field.absolute_generator()
    powers = [generator**k for k in range(degree)]
    X = _over_rationals(M, degree, powers).solve(_over_rationals(B, degree, powers[:1]))
    if X is None:
        return None
    columns = X.transpose().to_sage(MatrixSpace(QQ, X.ncols, X.nrows)).list()

    def element(start: int) -> Any:
        coefficients = columns[start : start + degree]
        if field.is_absolute():
            return field(coefficients)
        return sum(c * power for c, power in zip(coefficients, powers))

    rows = {
        i: {j: x for j in range(B.ncols) if (x := element((j * M.ncols + i) * degree))}
        for i in range(M.ncols)
    }
    return ElementMatrix(field, M.ncols, B.ncols, rows)


def _over_rationals(A: ElementMatrix, degree: int, factors: list[Any]) -> core.RationalStorage:
    """Replace each entry by the columns of the coefficients of its products with ``factors``."""
    height, width = A.nrows * degree, A.ncols * len(factors)
    core.require_memory(3 * tuning.SAGE_ENTRY_BYTES * height * width)
    columns = [QQ.zero()] * (height * width)
    for i, row in A.in_field().rows.items():
        for j, x in row.items():
            for k, factor in enumerate(factors):
                coefficients = (x * factor)._coefficients()
                start = (j * len(factors) + k) * height + i * degree
                columns[start : start + len(coefficients)] = coefficients
    return core.load_rational(MatrixSpace(QQ, width, height)(columns)).transpose()
