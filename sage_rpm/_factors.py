"""The factorizations that are a rearrangement of one PLUQ: no arithmetic is done here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ._elimination import Elimination


def pluq_factors(e: Elimination) -> Iterator[Any]:
    """Yield ``P``, ``L``, ``U`` and ``Q``."""
    yield row_permutation(e)
    yield lower(e)
    yield upper(e)
    yield column_permutation(e)


def row_permutation(e: Elimination) -> Any:
    return e.ones(e.nrows, e.nrows, e.row_order(), range(e.nrows))


def column_permutation(e: Elimination) -> Any:
    return e.ones(e.ncols, e.ncols, range(e.ncols), e.col_order())


def lower(e: Elimination) -> Any:
    places = e.row_places()
    return e.to_sage(e.packed.take([places[i] for i in e.row_order()], range(e.rank), "lower"))


def upper(e: Elimination) -> Any:
    places = e.col_places()
    return e.to_sage(e.packed.take(range(e.rank), [places[j] for j in e.col_order()], "upper"))


def leu(e: Elimination, upside_down: bool = False) -> tuple[Any, Any, Any]:
    """
    Return ``L``, ``E`` and ``U``, for a strategy that reveals the rank profile matrix.

    Upside down, with ``J`` the reversal of the rows, they are ``J*L*J``, ``J*E`` and ``U``.
    """
    rows, cols = e.row_places(), e.col_places()
    pivot_rows: Sequence[int] = e.pivot_rows
    if upside_down:
        rows.reverse()
        pivot_rows = [e.nrows - 1 - i for i in pivot_rows]
    return (
        e.to_sage(e.packed.take(rows, rows, "lower")),
        e.ones(e.nrows, e.ncols, pivot_rows, e.pivot_cols),
        e.to_sage(e.packed.take(cols, cols, "upper")),
    )


def generalized_bruhat(e: Elimination) -> tuple[Any, Any, Any]:
    """Return ``X``, ``F`` and ``Y``, for a strategy that reveals the rank profile matrix."""
    pivots = range(e.rank)
    by_row = sorted(pivots, key=e.rows.__getitem__)
    by_col = sorted(pivots, key=e.cols.__getitem__)
    return (
        e.to_sage(e.packed.take(e.row_places(), by_row, "lower")),
        e.ones(
            e.rank,
            e.rank,
            sorted(pivots, key=by_row.__getitem__),
            sorted(pivots, key=by_col.__getitem__),
        ),
        e.to_sage(e.packed.take(by_col, e.col_places(), "upper")),
    )
