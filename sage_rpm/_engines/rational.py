"""The engine for dense matrices over ZZ and QQ."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import Options
from .._native import core
from .by_factors import AnswersByFactors
from .seam import Factors


class RationalElimination(AnswersByFactors):
    """The pivots come from eliminations modulo primes, with a proof."""

    __slots__ = ()

    read = staticmethod(ElementMatrix.of)

    @classmethod
    def run(cls, parent: Any, source: Any, options: Options) -> RationalElimination:
        space = MatrixSpace(parent.base_ring(), source.nrows, source.ncols)
        return cls(parent, options, core.rational_pivots(source.to_sage(space), *options), source)

    def _compute_factors(self) -> Factors:
        own = self.source.to_sage(MatrixSpace(self.field, self.nrows, self.ncols))
        packed = ElementMatrix.of(core.rational_factors(own, *self.pivots))
        return Factors(packed, *self.pivots[1:])
