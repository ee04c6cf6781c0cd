"""Determinant, inverse and linear systems, with the results and errors of Sage's own methods."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sage.structure.element import Matrix, Vector, coercion_model

from ._blocks import Block, Side
from ._elimination import Elimination
from ._factors import pluq_factors


def determinant(e: Elimination) -> Any:
    if e.nrows != e.ncols:
        raise ValueError("self must be a square matrix")
    ring = e.parent.base_ring()
    if e.rank < e.nrows:
        return ring.zero()
    value = math.prod(e.packed.diagonal(), start=e.field(_sign(e.rows) * _sign(e.cols)))
    try:
        return ring(value)
    except TypeError:  # Sage cannot cancel the denominator, for want of a gcd
        return value


def inverse(e: Elimination) -> Any:
    if e.nrows != e.ncols:
        raise ArithmeticError("self must be a square matrix")
    if e.rank < e.nrows:
        raise ZeroDivisionError("input matrix must be nonsingular")
    beyond = range(e.rank, 2 * e.rank)
    X = e.packed.take(beyond, beyond, "lower")  # the identity
    # U comes first: the core's product skips the zeros of U^-1 that way.
    X.solve_triangular(e.packed, "left", "upper")
    X.solve_triangular(e.packed, "right", "lower")
    return e.to_sage(X.take(e.col_places(), e.row_places()))


def solve(e: Elimination, B: Any, unknown: Side) -> Any:
    """Return an ``X`` with ``A*X == B`` (the unknown on the right) or ``X*A == B``."""
    if not isinstance(B, (Matrix, Vector)):
        raise TypeError(f"B must be a vector or a matrix, not {type(B).__name__}")
    on_right, is_vector = unknown == "right", isinstance(B, Vector)
    lines, size = ("rows", e.nrows) if on_right else ("columns", e.ncols)
    if size != (B.degree() if is_vector else B.nrows() if on_right else B.ncols()):
        measure = "degree" if is_vector else f"number of {lines}"
        raise ValueError(f"number of {lines} of self must equal {measure} of right-hand side")
    if not _stays_in_field(e, B.base_ring()):
        P, L, U, Q = pluq_factors(e)
        A = (P * L * U * Q).change_ring(e.parent.base_ring())
        return A.solve_right(B) if on_right else A.solve_left(B)
    if is_vector:
        B = B.column() if on_right else B.row()
    if B.base_ring() is not e.field:
        B = B.change_ring(e.field)
    X = e.to_sage(_solve_right(e, e.load(B)) if on_right else _solve_left(e, e.load(B)))
    if is_vector:
        return X.column(0) if on_right else X.row(0)
    return X


def _stays_in_field(e: Elimination, ring: Any) -> bool:
    """
    Tell whether Sage would solve over the field of the factors.

    Elsewhere they are of no use: an integer matrix has other pivots modulo 7.
    """
    base = e.parent.base_ring()
    common = base if ring is base else coercion_model.common_parent(base, ring)
    return common is base or common is e.field


def _solve_right(e: Elimination, B: Block) -> Block:
    pivots, rest, each = range(e.rank), range(e.rank, len(e.rows)), range(B.ncols)
    X, residue = B.take(e.pivot_rows, each), B.take(e.rows[e.rank :], each)
    X.solve_triangular(e.packed, "left", "lower")
    residue.submul(e.packed.take(rest, pivots), X)
    _require_zero(residue, B.take(_absent(e.rows, e.nrows), each))
    X.solve_triangular(e.packed, "left", "upper")
    return X.take(e.col_places(), each)


def _solve_left(e: Elimination, B: Block) -> Block:
    pivots, rest, each = range(e.rank), range(e.rank, len(e.cols)), range(B.nrows)
    X, residue = B.take(each, e.pivot_cols), B.take(each, e.cols[e.rank :])
    X.solve_triangular(e.packed, "right", "upper")
    residue.submul(X, e.packed.take(pivots, rest))
    _require_zero(residue, B.take(each, _absent(e.cols, e.ncols)))
    X.solve_triangular(e.packed, "right", "lower")
    return X.take(each, e.row_places())


def _absent(lines: Sequence[int], size: int) -> list[int]:
    return sorted(set(range(size)).difference(lines))


def _require_zero(*residues: Block) -> None:
    if not all(residue.is_zero() for residue in residues):
        raise ValueError("matrix equation has no solutions")


def _sign(permutation: Sequence[int]) -> int:
    image, sign = list(permutation), 1
    for k in range(len(image)):
        while (target := image[k]) != k:
            image[k], image[target], sign = image[target], target, -sign
    return sign
