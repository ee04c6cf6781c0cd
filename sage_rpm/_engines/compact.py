"""The engine that drops the empty rows and columns of a sparse matrix, and hands on the rest."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.element_matrix import ElementMatrix
from .._basics.field_matrix import FieldMatrix, Side, take_along
from .._basics.strategy import Options, Strategy
from .seam import Elimination, Factors, others


def lines_to_keep(A: ElementMatrix, strategy: Strategy) -> tuple[list[int], list[int]]:
    """
    Return the rows and the columns that can affect the choice of a pivot.

    A rotation never reorders the other lines, so the non-empty ones are enough. Transposition k
    sends whichever line is k-th to where the pivot was, so the first lines count too, empty or not,
    as far as the rank can reach.
    """
    rows, cols = A.occupied()
    reach = range(min(len(rows), len(cols)))
    if strategy.row_permutation == "transposition":
        rows.update(reach)
    if strategy.column_permutation == "transposition":
        cols.update(reach)
    return sorted(rows), sorted(cols)


class CompactElimination(Elimination):
    """It translates between ``A`` and the elimination of ``A[rows, cols]`` by another engine."""

    __slots__ = ("cols", "inner", "rows")

    read = staticmethod(ElementMatrix.of)

    def __init__(
        self, parent: Any, source: Any, inner: Elimination, rows: Sequence[int], cols: Sequence[int]
    ) -> None:
        pivot_rows = [rows[i] for i in inner.pivot_rows]
        pivot_cols = [cols[j] for j in inner.pivot_cols]
        super().__init__(
            parent, inner.options, (inner.rank, pivot_rows, pivot_cols), source, None, inner.proved
        )
        self.inner, self.rows, self.cols = inner, rows, cols

    @classmethod
    def around(
        cls,
        engine: type[Elimination],
        parent: Any,
        source: ElementMatrix,
        options: Options,
        proof: bool,
    ) -> CompactElimination:
        rows, cols = lines_to_keep(source, options.strategy)
        space = MatrixSpace(parent.base_ring(), len(rows), len(cols), sparse=True)
        inner = engine.run(
            space, engine.read(source.take(rows, cols).to_sage(space)), options, proof
        )
        return cls(parent, source, inner, rows, cols)

    def _compute_factors(self) -> Factors:
        packed, rows, cols = self.inner.factors()
        return Factors(packed, [self.rows[i] for i in rows], [self.cols[j] for j in cols])

    def load(self, matrix: Any) -> FieldMatrix:
        return self.inner.load(matrix)

    def minor_determinant(self) -> Any:
        return self.inner.minor_determinant()

    def minor_inverse(self) -> FieldMatrix:
        return self.inner.minor_inverse()

    def solve(self, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        kept, size, each = (
            (self.rows, B.nrows, range(B.ncols))
            if unknown == "right"
            else (self.cols, B.ncols, range(B.nrows))
        )
        if not take_along(B, unknown, others(kept, size), each).is_zero():
            return None
        return self.inner.solve(take_along(B, unknown, kept, each), unknown)

    def coordinates(
        self, chosen: Sequence[int], lines: Sequence[int], unknown: Side
    ) -> FieldMatrix:
        kept = {line: k for k, line in enumerate(self.cols if unknown == "right" else self.rows)}
        inside = {line: k for k, line in enumerate(filter(kept.__contains__, lines))}
        result = self.inner.coordinates(chosen, [kept[line] for line in inside], unknown)
        where = [inside.get(line, -1) for line in lines]
        return take_along(result, unknown, range(len(chosen)), where)
