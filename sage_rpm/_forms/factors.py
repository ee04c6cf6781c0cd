"""The factorizations that are a rearrangement of one PLUQ: no arithmetic is done here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.interrupts import at_safe_points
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


@at_safe_points
def lower(e: Elimination) -> Any:
    packed, rows, _ = e.factors()
    where = places(rows, e.nrows)
    return e.to_sage(packed.take([where[i] for i in e.row_order()], range(e.rank), "lower"))


@at_safe_points
def upper(e: Elimination) -> Any:
    packed, _, cols = e.factors()
    where = places(cols, e.ncols)
    return e.to_sage(packed.take(range(e.rank), [where[j] for j in e.col_order()], "upper"))


@at_safe_points
def leu(e: Elimination, upside_down: bool = False) -> tuple[Any, Any, Any]:
    """
    Return ``L``, ``E`` and ``U``, for a strategy that reveals the rank profile matrix.

    Upside down, with ``J`` the reversal of the rows, they are ``J*L*J``, ``J*E`` and ``U``.
    """
    packed, rows, cols = e.factors()
    rows, cols = places(rows, e.nrows), places(cols, e.ncols)
    pivot_rows: Sequence[int] = e.pivot_rows
    if upside_down:
        rows.reverse()
        last = e.nrows - 1
        pivot_rows = [last - i for i in pivot_rows]
    return (
        e.to_sage(packed.take(rows, rows, "lower")),
        core.sub_permutation(e.space(e.nrows, e.ncols), pivot_rows, e.pivot_cols),
        e.to_sage(packed.take(cols, cols, "upper")),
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
