"""
Echelon forms and kernels, read from ``U`` or from ``L``.

Each is written for ``U``, whose lines are the columns of ``A``. For ``L`` it is the transpose.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

from ._blocks import Block, Part
from ._elimination import Elimination

Factor = Literal["lower", "upper"]


def echelon_form(e: Elimination, factor: Factor, nrows: int, ncols: int, reduced: bool) -> Any:
    """
    Return the row (from ``U``) or column (from ``L``) echelon form of ``A[:nrows, :ncols]``.

    The strategy must reveal the column (or row) rank profile of that submatrix.
    """
    if factor == "upper":
        labels, places, height = e.cols, e.col_places()[:ncols], nrows
    else:
        labels, places, height = e.rows, e.row_places()[:nrows], ncols
    pivots = e.pivots_within(nrows, ncols)
    staircase = sorted(pivots, key=labels.__getitem__)
    block = e.packed
    if reduced:
        free = _others(places, pivots)
        block = _after_identity(_coordinates(block, factor, pivots, free), factor)
        moved = _numbering([*pivots, *free])
        staircase, places = [moved[k] for k in staircase], [moved[k] for k in places]
    zeros = [-1] * (height - len(pivots))
    return e.to_sage(_take(block, factor, staircase + zeros, places, factor))


def kernel(e: Elimination, factor: Factor) -> Any:
    """
    Return, as rows, a basis of the right (from ``U``) or left (from ``L``) kernel.

    It is the one that is the identity on the lines that hold no pivot. Any strategy will do.
    """
    places = e.col_places() if factor == "upper" else e.row_places()
    pivots = range(e.rank)
    free = _others(places, pivots)
    coordinates = _coordinates(e.packed, factor, pivots, free)
    coordinates.negate()
    opposite: Factor = "lower" if factor == "upper" else "upper"
    moved = _numbering([*free, *pivots])
    basis = _after_identity(coordinates, opposite)
    basis = _take(basis, opposite, range(len(free)), [moved[k] for k in places], opposite)
    return e.to_sage(basis.transpose() if factor == "upper" else basis)


def _coordinates(
    packed: Block, factor: Factor, pivots: Sequence[int], free: Sequence[int]
) -> Block:
    """Return ``U[pivots, pivots]^-1 * U[pivots, free]``."""
    result = _take(packed, factor, pivots, free, factor)
    if pivots and free:
        leading = pivots[-1] == len(pivots) - 1
        triangle = packed if leading else packed.take(pivots, pivots)
        result.solve_triangular(triangle, "left" if factor == "upper" else "right", factor)
    return result


def _after_identity(block: Block, factor: Factor) -> Block:
    """Return ``[0 | block]``, whose upper part is ``[I | block]``."""
    height, width = (block.nrows, block.ncols) if factor == "upper" else (block.ncols, block.nrows)
    return _take(block, factor, range(height), [-1] * height + list(range(width)), "all")


def _take(
    block: Block, factor: Factor, pivots: Sequence[int], lines: Sequence[int], part: Part
) -> Block:
    if factor == "upper":
        return block.take(pivots, lines, part)
    return block.take(lines, pivots, part)


def _others(places: Sequence[int], pivots: Sequence[int]) -> list[int]:
    taken = set(pivots)
    return [place for place in places if place not in taken]


def _numbering(places: Sequence[int]) -> dict[int, int]:
    return {place: number for number, place in enumerate(places)}
