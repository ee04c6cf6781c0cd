"""The largest ranks off the diagonal. cpp/src/structured/quasiseparable.cpp does it in blocks."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from .._basics.element_matrix import ElementMatrix, Row, less_combination
from .._basics.interrupts import at_safe_points
from .._engines.routes import is_dense_in_core
from .._native import core


@at_safe_points
def orders(A: Any) -> tuple[int, int]:
    if is_dense_in_core(A):
        return core.load(A).quasiseparable_orders()
    source = ElementMatrix.of(A).in_field()
    if source.nrows != source.ncols:
        raise ValueError("the matrix must be square")
    return _upper_order(source.transpose()), _upper_order(source)


def _upper_order(A: ElementMatrix) -> int:
    """
    Eliminate from the top right corner, above the diagonal only.

    A pivot ``(i, j)`` counts in the rank of ``A[:k, k:]`` for ``i < k <= j``. No later row meets
    it, so a row is reduced by at most as many pivots as the order.
    """
    pivot_rows: dict[int, Row] = {}
    changes = []
    for i in sorted(A.rows):
        row = {j: x for j, x in A.rows[i].items() if j > i}
        while row and (last := max(row)) in pivot_rows:
            top = pivot_rows[last] = {j: x for j, x in pivot_rows[last].items() if j > i}
            row = less_combination(row, [(last, row[last] / top[last])], pivot_rows)
        if row:
            pivot_rows[last] = row
            changes += [(i, 1), (last, -1)]
    return max(accumulate(step for _, step in sorted(changes)), default=0)
