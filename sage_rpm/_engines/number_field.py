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
from .by_factors import product_of_pivots
from .by_minor import AnswersByMinor
from .cyclotomic import CyclotomicMatrix
from .plain import PlainElimination, factors_along_pivots
from .presentation import for_images
from .seam import Elimination, Factors


def is_in_number_field(ring: Any) -> bool:
    return isinstance(fraction_field(ring), NumberField)


class NumberFieldElimination(AnswersByMinor):
    """Pivots come from images at primes of degree one, and answers from systems over QQ."""

    __slots__ = ()

    @staticmethod
    def read(A: Any) -> ElementMatrix:
        return CyclotomicMatrix(A) if CyclotomicMatrix.suits(A) else ElementMatrix.of(A)

    @classmethod
    def run(cls, parent: Any, source: ElementMatrix, options: Options, proof: bool) -> Elimination:
        images = (
            source.for_images()
            if isinstance(source, CyclotomicMatrix)
            else for_images(source.in_field(), source.field)
        )
        found = math.inf if images is None else images.pivots(options, proof, math.inf)
        if isinstance(found, float):
            return PlainElimination.run(parent, source, options, proof)
        return cls(parent, options, found[0], source, None, found[1])

    def _compute_factors(self) -> Factors:
        return factors_along_pivots(self)

    def minor_determinant(self) -> Any:
        return product_of_pivots(self)

    def _solve(self, M: ElementMatrix, B: ElementMatrix) -> ElementMatrix | None:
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
