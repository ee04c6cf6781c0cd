"""
Echelon forms and kernels.

Each is written for the row echelon form and the right kernel, where the *lines* are the columns of
``A``. With ``side='left'`` the same code gives their transposes.
"""

from __future__ import annotations

from typing import Any

from .._basics.field_matrix import FieldMatrix, Part, Side, take_along
from .._basics.interrupts import at_safe_points
from .._basics.tuning import INDEX_BYTES
from .._engines.seam import Elimination, others, places
from .._native import core


@at_safe_points
def echelon_form(e: Elimination, side: Side, nrows: int, ncols: int, reduced: bool) -> Any:
    """
    Return the row (``'right'``) or column (``'left'``) echelon form of ``A[:nrows, :ncols]``.

    The strategy must reveal the column (or row) rank profile of that submatrix.
    """
    labels, width, height = (
        (e.pivot_cols, ncols, nrows) if side == "right" else (e.pivot_rows, nrows, ncols)
    )
    chosen = e.pivots_within(nrows, ncols)
    core.require_memory(INDEX_BYTES * height)
    zeros = [-1] * (height - len(chosen))
    part: Part = "upper" if side == "right" else "lower"
    if not reduced:
        packed, rows, cols = e.factors()
        where = places(cols, e.ncols) if side == "right" else places(rows, e.nrows)
        staircase = sorted(chosen, key=labels.__getitem__)
        return e.to_sage(take_along(packed, side, staircase + zeros, where[:width], part))
    taken = [labels[k] for k in chosen]
    free = others(taken, width)
    if not free:  # the identity, over zeros
        return core.sub_permutation(e.space(nrows, ncols), range(width), range(width))
    form = _after_identity(e.coordinates(chosen, free, side), side)
    staircase = sorted(range(len(taken)), key=taken.__getitem__)
    return e.to_sage(take_along(form, side, staircase + zeros, places(taken + free, width), part))


@at_safe_points
def kernel(e: Elimination, side: Side) -> Any:
    """
    Return, as rows, a basis of the right or the left kernel.

    It is the one that is the identity on the lines that hold no pivot. Any strategy will do.
    """
    taken, width = (e.pivot_cols, e.ncols) if side == "right" else (e.pivot_rows, e.nrows)
    free = others(taken, width)
    coordinates = e.coordinates(range(e.rank), free, side)
    coordinates.negate()
    basis = _after_identity(coordinates.transpose() if side == "right" else coordinates, "right")
    return e.to_sage(basis.take(range(len(free)), places([*free, *taken], width), "upper"))


def _after_identity(X: FieldMatrix, side: Side) -> FieldMatrix:
    """Return ``[0 | X]`` with a square block of zeros, whose upper part is ``[I | X]``."""
    height, width = (X.nrows, X.ncols) if side == "right" else (X.ncols, X.nrows)
    return take_along(X, side, range(height), [-1] * height + list(range(width)))
