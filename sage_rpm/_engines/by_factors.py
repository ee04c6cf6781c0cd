"""The answers of an engine whose factors cost no more than its pivots."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from .._basics.element_matrix import ElementMatrix
from .._basics.field_matrix import FieldMatrix, Part, Side, take_along
from .._native import core
from .seam import Elimination, others, places

# For each side of the unknown: where the inverses multiply, the factor that is met first, and the
# factor that is met second.
_SIDES: dict[Side, tuple[Side, Part, Part]] = {
    "right": ("left", "lower", "upper"),
    "left": ("right", "upper", "lower"),
}


def product_of_pivots(e: Elimination) -> Any:
    return math.prod(e.factors().packed.diagonal()[: e.rank], start=e.field.one())


class AnswersByFactors(Elimination):
    """The pivot minor is the product of the leading triangles of ``L`` and ``U``."""

    __slots__ = ()

    def minor_determinant(self) -> Any:
        return product_of_pivots(self)

    def minor_inverse(self) -> FieldMatrix:
        packed = self.factors().packed
        start = max(packed.nrows, packed.ncols)
        beyond = range(start, start + self.rank)
        X = packed.take(beyond, beyond, "lower")  # the identity
        # U comes first: the core's product then skips the zeros of U^-1.
        X.solve_triangular(packed, "left", "upper")
        X.solve_triangular(packed, "right", "lower")
        return X

    def solve(self, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        packed, rows, cols = self.factors()
        side, first, second = _SIDES[unknown]
        lines, size, each = (
            (rows, B.nrows, range(B.ncols))
            if unknown == "right"
            else (cols, B.ncols, range(B.nrows))
        )
        X = take_along(B, unknown, lines[: self.rank], each)
        X.solve_triangular(packed, side, first)
        # The other equations, with those that are zero in A last, must follow from the first ones.
        residue = take_along(B, unknown, [*lines[self.rank :], *others(lines, size)], each)
        rest = take_along(packed, unknown, range(self.rank, size), range(self.rank))
        residue.submul(*((rest, X) if unknown == "right" else (X, rest)))
        if not residue.is_zero():
            return None
        X.solve_triangular(packed, side, second)
        return X

    def coordinates(
        self, chosen: Sequence[int], lines: Sequence[int], unknown: Side
    ) -> FieldMatrix:
        """``L`` cancels, which leaves ``U[chosen, chosen]^-1 * U[chosen, lines]``."""
        packed, rows, cols = self.factors()
        side, _, factor = _SIDES[unknown]
        where = places(cols, self.ncols) if unknown == "right" else places(rows, self.nrows)
        result = take_along(packed, unknown, chosen, [where[line] for line in lines], factor)
        if chosen and lines:
            leading = chosen[-1] == len(chosen) - 1
            result.solve_triangular(
                packed if leading else packed.take(chosen, chosen), side, factor
            )
        return result


_READERS: dict[type, Callable[[Any], FieldMatrix]] = {
    core.Storage: core.load,
    core.RationalStorage: core.load_rational,
    core.SparseStorage: core.load_sparse,
    ElementMatrix: ElementMatrix.of,
}


class StoredFactors(AnswersByFactors):
    """An elimination that is given by its factors, in any class of matrices, and is never run."""

    __slots__ = ()

    def load(self, matrix: Any) -> FieldMatrix:
        return _READERS[type(self.factors().packed)](matrix)
