"""The answers of an engine whose factors cost far more than solving a linear system."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._basics.field_matrix import FieldMatrix, Side, take_along
from .seam import Elimination


class AnswersByMinor(Elimination):
    """Each answer is one linear system on submatrices of ``source``, which ``_solve`` solves."""

    __slots__ = ()

    def _solve(self, M: Any, B: Any) -> FieldMatrix | None:
        """
        Return the ``X`` with ``M * X == B``, or ``None`` if there is none.

        ``M`` has at least as many rows as columns, and none of its leading minors is zero.
        """
        raise NotImplementedError

    def minor(self) -> Any:
        return self.source.take(self.pivot_rows, self.pivot_cols)

    def minor_inverse(self) -> FieldMatrix:
        start = max(self.nrows, self.ncols)
        beyond = range(start, start + self.rank)
        result = self._solve(self.minor(), self.source.take(beyond, beyond, "lower"))
        assert result is not None  # a square system has no equation to contradict it
        return result

    def solve(self, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        equations, unknowns, each = (
            (self.row_order(), self.pivot_cols, range(B.ncols))
            if unknown == "right"
            else (self.col_order(), self.pivot_rows, range(B.nrows))
        )
        M = take_along(self.source, unknown, equations, unknowns)
        return self._solve_along(M, take_along(B, unknown, equations, each), unknown)

    def coordinates(
        self, chosen: Sequence[int], lines: Sequence[int], unknown: Side
    ) -> FieldMatrix:
        _, rows, cols = self.pivots
        rows, cols = (rows, cols) if unknown == "right" else (cols, rows)
        equations = [rows[k] for k in chosen]
        B = take_along(self.source, unknown, equations, lines)
        if not chosen or not lines:
            return B
        M = take_along(self.source, unknown, equations, [cols[k] for k in chosen])
        result = self._solve_along(M, B, unknown)
        assert result is not None  # the system is square
        return result

    def _solve_along(self, M: FieldMatrix, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        if unknown == "right":
            return self._solve(M, B)
        X = self._solve(M.transpose(), B.transpose())
        return None if X is None else X.transpose()
