"""Determinant, inverse and linear systems, with the results and errors of Sage's own methods."""

from __future__ import annotations

from typing import Any

from sage.structure.element import Matrix, Vector, coercion_model

from .._basics.field_matrix import Side, minus_product, take_along
from .._basics.interrupts import at_safe_points
from .._basics.rings import fraction_field, into_ring
from .._basics.strategy import DEFAULT_OPTIONS
from .._engines.routes import eliminate
from .._engines.seam import Elimination, places


@at_safe_points
def determinant(e: Elimination) -> Any:
    if e.nrows != e.ncols:
        raise ValueError("self must be a square matrix")
    ring = e.parent.base_ring()
    if e.rank < e.nrows:
        return ring.zero()
    value = e.determinant()
    return value if value.parent() is ring else into_ring(value, ring)


@at_safe_points
def inverse(e: Elimination) -> Any:
    size = e.nrows
    if size != e.ncols:
        raise ArithmeticError("self must be a square matrix")
    if e.rank < size:
        raise ZeroDivisionError("input matrix must be nonsingular")
    X = e.minor_inverse()
    if not list(e.pivot_rows) == list(e.pivot_cols) == list(range(size)):
        X = X.take(places(e.pivot_cols, size), places(e.pivot_rows, size))
    return e.to_sage(X)


@at_safe_points
def solve(e: Elimination, B: Any, unknown: Side) -> Any:
    """Return an ``X`` with ``A*X == B`` (the unknown on the right) or ``X*A == B``."""
    if not isinstance(B, (Matrix, Vector)):
        raise TypeError(f"B must be a vector or a matrix, not {type(B).__name__}")
    on_right, is_vector = unknown == "right", isinstance(B, Vector)
    lines, size = ("rows", e.nrows) if on_right else ("columns", e.ncols)
    if size != (B.degree() if is_vector else B.nrows() if on_right else B.ncols()):
        measure = "degree" if is_vector else f"number of {lines}"
        raise ValueError(f"number of {lines} of self must equal {measure} of right-hand side")
    base, field = e.parent.base_ring(), e.field
    common = base if B.base_ring() is base else coercion_model.common_parent(base, B.base_ring())
    if common is not base and common is not field:
        return _solve_over(common, e, B, unknown)
    if is_vector:
        B = B.column() if on_right else B.row()
    if B.base_ring() is not field:
        B = B.change_ring(field)
    X = e.solve(e.load(B), unknown)
    if X is None:
        raise ValueError("matrix equation has no solutions")
    if on_right:
        where, each = places(e.pivot_cols, e.ncols), range(X.ncols)
    else:
        where, each = places(e.pivot_rows, e.nrows), range(X.nrows)
    result = e.to_sage(take_along(X, unknown, where, each))
    if is_vector:
        return result.column(0) if on_right else result.row(0)
    return result


def _solve_over(ring: Any, e: Elimination, B: Any, unknown: Side) -> Any:
    """Solve over another ring, where ``A`` may have other pivots, as integers have modulo 7."""
    A = original(e).change_ring(ring)
    try:
        fraction_field(ring)
    except TypeError:  # not an exact domain, so only Sage can answer
        return A.solve_right(B) if unknown == "right" else A.solve_left(B)
    return solve(eliminate(A, DEFAULT_OPTIONS), B, unknown)


def original(e: Elimination) -> Any:
    """Return the matrix that was eliminated."""
    if e.source is not None:
        return e.source.to_sage(e.parent)
    packed, rows, cols = e.factors()
    L = packed.take(places(rows, e.nrows), range(e.rank), "lower")
    product = minus_product(L, packed.take(range(e.rank), places(cols, e.ncols), "upper"))
    product.negate()
    A, ring = e.to_sage(product), e.parent.base_ring()
    return A if ring is e.field else A.apply_map(lambda x: into_ring(x, ring), ring)
