"""What a saved state must satisfy before anything computes with it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._basics import strategy
from .._engines.seam import Pivots


def check_lines(lines: Sequence[int], size: int) -> None:
    if len(set(lines)) != len(lines) or (lines and not 0 <= min(lines) <= max(lines) < size):
        raise ValueError("it names a row or a column twice, or one that the matrix does not have")


def check_pivots(pivots: Pivots, shape: tuple[int, int]) -> None:
    rank, rows, cols = pivots
    if type(rank) is not int or not 0 <= rank <= min(len(rows), len(cols)):
        raise ValueError("its rank does not fit its pivots")
    check_lines(rows, shape[0])
    check_lines(cols, shape[1])


def check_options(options: Sequence[Any]) -> strategy.Options:
    """Return the options, which are saved in the order of their fields."""
    search, row_permutation, column_permutation, algorithm, threshold = options
    return strategy.check_options(
        search, row_permutation, column_permutation, algorithm, threshold or None
    )
