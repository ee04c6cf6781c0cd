"""What a saved state must satisfy before anything computes with it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from sage.matrix.matrix_space import MatrixSpace

from .._basics import strategy
from .._basics.rings import fraction_field
from .._engines.seam import Pivots

Value = TypeVar("Value")


def exactly(kind: type[Value], value: Any) -> Value:
    """Return the value if it has that type. Sage would convert far more, and evaluate a string."""
    if type(value) is not kind:
        raise ValueError(f"it has a {type(value).__name__} in place of a {kind.__name__}")
    return value


def check_space(ring: Any, state: dict[str, Any]) -> Any:
    """Return the parent of the matrix."""
    fraction_field(ring)
    nrows, ncols = (exactly(int, size) for size in state["shape"])
    return MatrixSpace(ring, nrows, ncols, sparse=exactly(bool, state["sparse"]))


def check_lines(lines: Sequence[int], size: int) -> None:
    if not set(map(type, lines)) <= {int}:
        raise ValueError("it names a row or a column by something other than its number")
    if len(set(lines)) != len(lines) or (lines and not 0 <= min(lines) <= max(lines) < size):
        raise ValueError("it names a row or a column twice, or one that the matrix does not have")


def check_pivots(pivots: Pivots, shape: tuple[int, int]) -> None:
    rank, rows, cols = pivots
    if not 0 <= exactly(int, rank) <= min(len(rows), len(cols)):
        raise ValueError("its rank does not fit its pivots")
    check_lines(rows, shape[0])
    check_lines(cols, shape[1])


def check_options(options: Sequence[Any]) -> strategy.Options:
    """Return the options, which are saved in the order of their fields."""
    search, row_permutation, column_permutation, algorithm, threshold = options
    search, threshold = exactly(str, search), exactly(int, threshold)
    return strategy.check_options(
        search, row_permutation, column_permutation, algorithm, threshold or None
    )
