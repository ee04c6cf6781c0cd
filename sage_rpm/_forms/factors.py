"""The factorizations that are a rearrangement of one PLUQ: no arithmetic is done here."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics import tuning
from .._basics.field_matrix import Part, Side, take_along
from .._basics.interrupts import at_safe_points
from .._basics.strategy import arrangement
from .._engines.seam import Elimination, places
from .._native import core


def pivoting_matrix(e: Elimination, sparse: bool | None) -> Any:
    """Return the matrix over the base ring of ``A`` that has a one at each pivot."""
    parent = e.parent
    if sparse is not None:
        if sparse not in (True, False):
            raise ValueError(f"sparse must be one of None, True, False, not {sparse!r}")
        if bool(sparse) != parent.is_sparse():
            parent = MatrixSpace(parent.base_ring(), *parent.dims(), sparse=bool(sparse))
    rank, rows, cols = e.pivots
    return core.sub_permutation(parent, rows[:rank], cols[:rank])


def pluq_factors(e: Elimination) -> Iterator[Any]:
    """Yield ``P``, ``L``, ``U`` and ``Q``."""
    yield row_permutation(e)
    yield lower(e)
    yield upper(e)
    yield column_permutation(e)


def row_permutation(e: Elimination) -> Any:
    return core.sub_permutation(e.space(e.nrows, e.nrows), e.row_order(), range(e.nrows))


def column_permutation(e: Elimination) -> Any:
    return core.sub_permutation(e.space(e.ncols, e.ncols), range(e.ncols), e.col_order())


def lower(e: Elimination) -> Any:
    return _triangular(e, "lower")


def upper(e: Elimination) -> Any:
    return _triangular(e, "upper")


@at_safe_points
def _triangular(e: Elimination, part: Part) -> Any:
    """Return ``L`` or ``U``. The *lines* are the rows of the one, or the columns of the other."""
    packed, rows, cols = e.factors()
    is_lower = part == "lower"
    lines, size, order = (rows, e.nrows, e.row_order) if is_lower else (cols, e.ncols, e.col_order)

    def on(chosen: Sequence[int]) -> Any:
        side: Side = "right" if is_lower else "left"
        return e.to_sage(take_along(packed, side, chosen, range(e.rank), part))

    if e.parent.is_sparse() and tuning.is_mostly_empty(size, lambda: len(lines)):
        occupied = on(range(len(lines)))
        if tuning.is_mostly_empty(size, lambda: core.stored_entries(occupied)):
            return _spread(e, occupied, lines, is_lower)
    where = places(lines, size)
    return on([where[line] for line in order()])


def _spread(e: Elimination, occupied: Any, lines: Sequence[int], is_lower: bool) -> Any:
    """Return a factor from its part on those lines, at no cost for the others, which are zero."""
    if is_lower:
        space, move = e.space(e.nrows, e.rank), e.options.row_permutation
    else:
        space, move = e.space(e.rank, e.ncols), e.options.column_permutation
    place = _final_places(lines, e.rank, move)
    result = core.sub_permutation(space, (), ())
    for (i, j), x in core.public_entries(occupied).items():
        result[(place[i], j) if is_lower else (i, place[j])] = x
    return result


def _final_places(lines: Sequence[int], rank: int, permutation: str) -> list[int]:
    """Return where each of the lines stands once the first ``rank`` have moved to the front."""
    if permutation == "rotation":
        pivots = sorted(lines[:rank])
        return [*range(rank), *(rank + line - bisect(pivots, line) for line in lines[rank:])]
    # Transpositions only exchange the pivots and the first lines, so the others can be left out.
    kept = sorted({*lines, *range(rank)})
    number = {line: k for k, line in enumerate(kept)}
    order = arrangement([number[line] for line in lines[:rank]], len(kept), permutation)
    place = dict(zip(order, kept))
    return [place[number[line]] for line in lines]


@at_safe_points
def leu(e: Elimination, upside_down: bool = False, mirrored: bool = False) -> tuple[Any, Any, Any]:
    """
    Return ``L``, ``E`` and ``U``, for a strategy that reveals the rank profile matrix.

    With ``J`` the reversal, they are ``J*L*J``, ``J*E`` and ``U`` upside down, and ``L``, ``E*J``
    and ``J*U*J`` mirrored.
    """
    packed, rows, cols = e.factors()
    rows, cols = places(rows, e.nrows), places(cols, e.ncols)
    if upside_down:
        rows.reverse()
    if mirrored:
        cols.reverse()
    return (
        e.to_sage(packed.take(rows, rows, "lower")),
        core.sub_permutation(e.space(e.nrows, e.ncols), *ones(e, upside_down, mirrored)),
        e.to_sage(packed.take(cols, cols, "upper")),
    )


def ones(e: Elimination, upside_down: bool, mirrored: bool) -> tuple[Sequence[int], Sequence[int]]:
    """Return the rows and the columns of the ones in the middle factor of ``leu``."""
    last_row, last_col = e.nrows - 1, e.ncols - 1
    return (
        [last_row - i for i in e.pivot_rows] if upside_down else e.pivot_rows,
        [last_col - j for j in e.pivot_cols] if mirrored else e.pivot_cols,
    )


@at_safe_points
def generalized_bruhat(e: Elimination) -> tuple[Any, Any, Any]:
    """Return ``X``, ``F`` and ``Y``, for a strategy that reveals the rank profile matrix."""
    packed, rows, cols = e.factors()
    by_row = sorted(range(e.rank), key=rows.__getitem__)
    by_col = sorted(range(e.rank), key=cols.__getitem__)
    return (
        e.to_sage(packed.take(places(rows, e.nrows), by_row, "lower")),
        core.sub_permutation(
            e.space(e.rank, e.rank), places(by_row, e.rank), places(by_col, e.rank)
        ),
        e.to_sage(packed.take(by_col, places(cols, e.ncols), "upper")),
    )
