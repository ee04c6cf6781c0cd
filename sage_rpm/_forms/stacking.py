"""Adding rows to a finished elimination. cpp/src/structured/stack.cpp has the picture."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.structure.element import Matrix, Vector, coercion_model

from .._basics.element_matrix import ElementMatrix
from .._basics.interrupts import at_safe_points
from .._basics.strategy import DEFAULT_OPTIONS, describe
from .._engines.by_factors import StoredFactors
from .._engines.routes import eliminate
from .._engines.seam import Elimination, Factors, places
from .._native import core
from .solving import original


@at_safe_points
def stack(e: Elimination, B: Any) -> Elimination:
    """Return the default elimination of ``A.stack(B)``."""
    if e.options.strategy != DEFAULT_OPTIONS.strategy:
        raise ValueError(f"stack() needs the default strategy, not {describe(e.options.strategy)}")
    if not isinstance(B, (Matrix, Vector)):
        raise TypeError(f"B must be a vector or a matrix, not {type(B).__name__}")
    if isinstance(B, Vector):
        B = B.row()
    if B.ncols() != e.ncols:
        raise TypeError(f"number of columns must be the same, not {e.ncols} and {B.ncols()}")
    base = e.parent.base_ring()
    ring = base if B.base_ring() is base else coercion_model.common_parent(base, B.base_ring())
    # Over another ring, A may have other pivots.
    if (ring is not base and ring is not e.field) or _is_quicker_anew(e):
        return eliminate(original(e).stack(B), DEFAULT_OPTIONS, e.proved)
    parent = MatrixSpace(ring, e.nrows + B.nrows(), e.ncols, sparse=e.parent.is_sparse())
    rank, factors = _stack_factors(e, B if B.base_ring() is e.field else B.change_ring(e.field))
    pivots = rank, factors.rows[:rank], factors.cols[:rank]
    return StoredFactors(parent, DEFAULT_OPTIONS, pivots, None, factors, e.proved)


def _is_quicker_anew(e: Elimination) -> bool:
    """An engine that finds pivots without factors does so far sooner than factors are extended."""
    if e.source is None:
        return False
    return not (e.has_factors() and isinstance(e.factors().packed, ElementMatrix))


def _stack_factors(e: Elimination, B: Any) -> tuple[int, Factors]:
    packed, rows, cols = e.factors()
    load = StoredFactors(e.parent, e.options, e.pivots, None, e.factors()).load
    m, n, r = e.nrows, e.ncols, e.rank
    if isinstance(packed, core.Storage) and not e.parent.is_sparse():
        packed, (rank, rows, cols) = packed.stack((r, rows, cols), load(B))
        return rank, Factors(packed, rows, cols)

    added, each, free = load(B), range(B.nrows()), e.col_order()[r:]
    old_place = places(cols, n)
    X = added.take(each, cols[:r])
    X.solve_triangular(packed, "right", "upper")
    rest = added.take(each, free)
    rest.submul(X, packed.take(range(r), [old_place[j] for j in free]))
    inner = eliminate(e.to_sage(rest), DEFAULT_OPTIONS)
    new_packed, new_rows, new_cols = inner.factors()

    gained, new = inner.rank, [m + i for i in inner.row_order()]
    row_order = [*rows[:r], *new[:gained], *rows[r:], *new[gained:]]
    col_order = [*cols[:r], *(free[j] for j in inner.col_order())]
    in_old = {i: k for k, i in enumerate(rows)}
    in_new = {m + i: k for k, i in enumerate(new_rows)}
    new_place = {free[j]: k for k, j in enumerate(new_cols)}
    parts = (
        packed.take([in_old.get(i, -1) for i in row_order], [old_place[j] for j in col_order]),
        X.take([i - m for i in row_order], range(n)),
        new_packed.take(
            [in_new.get(i, -1) for i in row_order], [new_place.get(j, -1) for j in col_order]
        ),
    )
    # No two have an entry in the same place. Sage's sum of sparse matrices may visit every place.
    total = ElementMatrix(e.field, len(row_order), n, {})
    for part in parts:
        for i, row in ElementMatrix.of(e.to_sage(part)).rows.items():
            total.rows.setdefault(i, {}).update(row)
    return r + gained, Factors(load(e.to_sage(total)), row_order, col_order)
