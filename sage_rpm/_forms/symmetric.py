"""``A == L * D * L^T``. cpp/src/structured/ldlt.cpp derives it, and computes it in blocks."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.element_matrix import ElementMatrix, Row, less_combination
from .._basics.interrupts import at_safe_points
from .._basics.rings import fraction_field
from .._basics.spaces import default_space
from .._engines.cache import default_elimination
from .._engines.routes import chooses_pivots, is_dense_in_core
from .._engines.seam import places
from .._native import core


@at_safe_points
def ldlt(A: Any) -> tuple[Any, Any]:
    if is_dense_in_core(A):
        return _in_core(A, core.load(A))
    return _sparsely(A) if chooses_pivots(A) else _from_pluq(A)


def _sparsely(A: Any) -> tuple[Any, Any]:
    source, ring = core.load_sparse(A), A.base_ring()
    if factors := source.ldlt(may_decline=True):
        space = default_space(fraction_field(ring), A.nrows(), A.ncols(), True)
        return factors[0].to_sage(space), factors[1].to_sage(space)
    return _in_core(A, source.to_dense()) if core.supports(ring) else _from_pluq(A)


def _in_core(A: Any, L: Any) -> tuple[Any, Any]:
    partners, entries = L.ldlt()
    space = A.parent()
    values = entries.to_sage(MatrixSpace(A.base_ring(), 2, A.nrows()))
    D = core.sub_permutation(space, (), ())
    for i, j in enumerate(partners):
        if j >= 0:
            D[i, j] = values[0, i]
        if 0 <= j < i:
            D[i, i] = values[1, i]
    return (core.to_sparse(L) if A.is_sparse() else L).to_sage(space), D


def _from_pluq(A: Any) -> tuple[Any, Any]:
    """
    The row of ``U`` for a pivot ``(i, j)`` with ``j >= i`` gives column ``j`` of ``L``.

    Only a pair needs more: column ``i`` comes from what the earlier pivots leave of row ``j``.
    """
    source = ElementMatrix.of(A)
    if source != source.transpose():
        raise ValueError("the matrix must be symmetric")
    e = default_elimination(A)
    size, field = e.nrows, e.field
    packed, _, cols = e.factors()
    U = ElementMatrix.of(e.to_sage(packed.take(range(e.rank), places(cols, size), "upper")))
    pivots = [(k, i, j) for k, (i, j) in enumerate(zip(e.pivot_rows, e.pivot_cols)) if j >= i]
    waiting: dict[int, Row] = {j: {} for _, i, j in pivots if j > i}  # rows of L so far
    given = source.in_field().rows if waiting else {}
    columns: dict[int, Row] = {}
    D: dict[int, Row] = {}
    for k, i, j in pivots:
        pivot = U.rows[k][j]
        inverse = ~pivot
        found = {j: _times(U.rows[k], inverse)}
        D[i], D[j] = {j: pivot}, {i: pivot}
        if j > i:
            minus_weights = less_combination({}, waiting.pop(j).items(), D)
            row = less_combination(given[j], ((c, -x) for c, x in minus_weights.items()), columns)
            if corner := row.get(j):
                if not field(2):  # a quotient ring may not know its characteristic
                    D[j][j] = corner
                row = less_combination(row, [(j, corner if j in D[j] else corner / 2)], found)
            found[i] = _times(row, inverse)
        columns.update(found)
        for c, column in found.items():
            for index in waiting.keys() & column.keys():
                waiting[index][c] = column[index]
    L = core.sub_permutation(e.space(size, size), range(size), range(size))
    for j, column in columns.items():
        for i, x in column.items():
            L[i, j] = x
    return L, ElementMatrix(field, size, size, D).to_sage(L.parent())


def _times(row: Row, factor: Any) -> Row:
    return {j: x * factor for j, x in row.items()}
