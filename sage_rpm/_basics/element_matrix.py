"""
Matrices of Sage's own elements, for the rings that the core does not hold.

All arithmetic here is on single elements. Sage's matrix arithmetic is not used, since it is wrong
for some classes: its product over cyclotomic fields is, in every release so far.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .._native import core
from .field_matrix import Part, Side
from .rings import field_of
from .tuning import INDEX_BYTES

Row = dict[int, Any]


class ElementMatrix:
    """
    A ``FieldMatrix`` that stores its non-zero entries, by row and then by column.

    As read from Sage, the entries are in the base ring. Arithmetic needs them in ``field``.
    """

    __slots__ = ("field", "ncols", "nrows", "rows")

    def __init__(self, field: Any, nrows: int, ncols: int, rows: dict[int, Row]) -> None:
        self.field, self.nrows, self.ncols = field, nrows, ncols
        self.rows = {i: row for i, row in rows.items() if row}

    @classmethod
    def of(cls, A: Any) -> ElementMatrix:
        """Return a copy of a Sage matrix, or refuse it with a ``TypeError``."""
        field = field_of(A)
        rows: dict[int, Row] = {}
        for (i, j), x in core.public_entries(A).items():
            if x:
                rows.setdefault(int(i), {})[int(j)] = x
        return cls(field, int(A.nrows()), int(A.ncols()), rows)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ElementMatrix):
            return NotImplemented
        return (self.nrows, self.ncols, self.rows) == (other.nrows, other.ncols, other.rows)

    def in_field(self) -> ElementMatrix:
        """Return a copy with its entries in ``field``."""
        field = self.field
        rows = {
            i: {j: x if x.parent() is field else field(x) for j, x in row.items()}
            for i, row in self.rows.items()
        }
        return ElementMatrix(field, self.nrows, self.ncols, rows)

    def entries(self) -> dict[tuple[int, int], Any]:
        return {(i, j): x for i, row in self.rows.items() for j, x in row.items()}

    def occupied(self) -> tuple[set[int], set[int]]:
        """Return the rows and the columns that are not zero."""
        return set(self.rows), set().union(*self.rows.values())

    def take(self, rows: Sequence[int], cols: Sequence[int], part: Part = "all") -> ElementMatrix:
        core.require_memory(INDEX_BYTES * (len(rows) + len(cols)))
        copies: dict[int, list[int]] = {}
        for place, j in enumerate(cols):
            copies.setdefault(j, []).append(place)
        taken = {
            k: {place: x for j, x in self._row(i, part).items() for place in copies.get(j, ())}
            for k, i in enumerate(rows)
            if i >= 0
        }
        return ElementMatrix(self.field, len(rows), len(cols), taken)

    def _row(self, i: int, part: Part) -> Row:
        row = self.rows.get(i, {})
        if part == "all":
            return row
        kept = {j: x for j, x in row.items() if (j < i) == (part == "lower")}
        return {i: self.field.one(), **kept}

    def solve_triangular(self, triangle: ElementMatrix, side: Side, part: Part) -> None:
        leading = range(self.nrows if side == "left" else self.ncols)
        T, X = triangle.take(leading, leading, part), self
        if side == "right":
            T, X = T.transpose(), X.transpose()
        solved: dict[int, Row] = {}
        for i in leading if (part == "lower") == (side == "left") else reversed(leading):
            pivot = T.rows[i].pop(i)
            row = less_combination(X.rows.get(i, {}), T.rows[i].items(), solved)
            inverse = ~pivot
            solved[i] = row if part == "lower" else {j: x * inverse for j, x in row.items()}
        X = ElementMatrix(self.field, X.nrows, X.ncols, solved)
        self.rows = (X if side == "left" else X.transpose()).rows

    def submul(self, a: ElementMatrix, b: ElementMatrix) -> None:
        for i, factors in a.rows.items():
            if row := less_combination(self.rows.pop(i, {}), factors.items(), b.rows):
                self.rows[i] = row

    def negate(self) -> None:
        self.rows = {i: {j: -x for j, x in row.items()} for i, row in self.rows.items()}

    def is_zero(self) -> bool:
        return not self.rows

    def transpose(self) -> ElementMatrix:
        columns: dict[int, Row] = {}
        for i, row in self.rows.items():
            for j, x in row.items():
                columns.setdefault(j, {})[i] = x
        return ElementMatrix(self.field, self.ncols, self.nrows, columns)

    def diagonal(self) -> list[Any]:
        zero = self.field.zero()
        return [self.rows.get(k, {}).get(k, zero) for k in range(min(self.nrows, self.ncols))]

    def to_sage(self, parent: Any) -> Any:
        result = core.sub_permutation(parent, (), ())
        for i, row in self.rows.items():
            for j, x in row.items():
                result[i, j] = x
        return result


def less_combination(row: Row, factors: Iterable[tuple[int, Any]], rows: dict[int, Row]) -> Row:
    """Return ``row`` minus the sum of ``factor * rows[k]``, without its zeros."""
    result = dict(row)
    for k, factor in factors:
        for j, x in rows.get(k, {}).items():
            result[j] = result[j] - factor * x if j in result else -(factor * x)
    return {j: x for j, x in result.items() if x}
