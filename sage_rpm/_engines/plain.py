"""The engine for every other ring: the textbook elimination, on Sage's elements."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import Options, Position, Strategy
from .._native import core
from .by_factors import AnswersByFactors
from .seam import Elimination, Factors, Pivots
from .stepwise import StepwiseElimination


class PlainElimination(AnswersByFactors):
    __slots__ = ()

    read = staticmethod(ElementMatrix.of)

    @classmethod
    def run(cls, parent: Any, source: ElementMatrix, options: Options, proof: bool) -> Elimination:
        steps = StepwiseElimination(source, first_strategy(options)).run()
        if options.algorithm == "tile":
            steps = StepwiseElimination(source, options.strategy).follow(tile_order(steps, options))
        factors = Factors(steps.packed(), *steps.occupied())
        return cls(parent, options, (len(steps.pivots), *factors[1:]), source, factors)

    def _compute_factors(self) -> Factors:
        return factors_along_pivots(self)


def factors_along_pivots(e: Elimination) -> Factors:
    """Return the factors of an elimination whose source is an ``ElementMatrix``."""
    steps = StepwiseElimination(e.source, e.options.strategy)
    return Factors(steps.follow(zip(e.pivot_rows, e.pivot_cols)).packed(), *steps.occupied())


def first_strategy(options: Options) -> Strategy:
    """Return the strategy to run for these options. The tile recursion starts from the default."""
    return Strategy() if options.algorithm == "tile" else options.strategy


def pivots_of(steps: StepwiseElimination, options: Options) -> Pivots:
    """Return the pivots for these options, from a finished run of ``first_strategy``."""
    pivots = tile_order(steps, options) if options.algorithm == "tile" else steps.pivots
    return len(pivots), [i for i, _ in pivots], [j for _, j in pivots]


def tile_order(default: StepwiseElimination, options: Options) -> list[Position]:
    """
    Return the pivots of the tile recursion, from a finished default elimination.

    They are the same for a matrix as for its rank profile matrix, which the core takes over GF(2).
    """
    core.require_memory(default.nrows * default.ncols / 8)
    space = MatrixSpace(GF(2), default.nrows, default.ncols, sparse=True)
    rank, rows, cols = core.load(space(dict.fromkeys(default.pivots, 1))).eliminate(*options)
    return list(zip(rows[:rank], cols[:rank]))
