"""The engine for every other ring: the textbook elimination, on Sage's elements."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import Options, Position, Strategy
from .._native import core
from .by_factors import AnswersByFactors
from .seam import Factors
from .stepwise import StepwiseElimination


class PlainElimination(AnswersByFactors):
    __slots__ = ()

    read = staticmethod(ElementMatrix.of)

    @classmethod
    def run(cls, parent: Any, source: ElementMatrix, options: Options) -> PlainElimination:
        steps = StepwiseElimination(source, options.strategy)
        if options.algorithm == "tile":
            steps.follow(tile_order(source, StepwiseElimination(source, Strategy()), options))
        else:
            steps.run()
        factors = Factors(steps.packed(), *steps.occupied())
        return cls(parent, options, (len(steps.pivots), *factors[1:]), source, factors)


def tile_order(A: ElementMatrix, steps: StepwiseElimination, options: Options) -> list[Position]:
    """
    Return the pivots of the tile recursion, given a default elimination of ``A`` to run.

    They are the same for ``A`` as for its rank profile matrix, which the core can take over GF(2).
    """
    core.require_memory(A.nrows * A.ncols / 8)
    R = MatrixSpace(GF(2), A.nrows, A.ncols, sparse=True)(dict.fromkeys(steps.run().pivots, 1))
    rank, rows, cols = core.load(R).eliminate(*options)
    return list(zip(rows[:rank], cols[:rank]))
