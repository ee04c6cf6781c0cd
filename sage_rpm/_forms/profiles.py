"""Ranks and rank profiles of leading submatrices, and which strategies can tell them."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any

from .._basics.strategy import (
    COLUMN_PROFILE,
    DEFAULT_OPTIONS,
    PROFILE_MATRIX,
    ROW_PROFILE,
    describe,
)
from .._engines.seam import Elimination


def leading_shape(shape: tuple[int, int], nrows: Any, ncols: Any) -> tuple[int, int]:
    """Return the shape of the leading submatrix that ``nrows`` and ``ncols`` name."""
    return _size("nrows", nrows, shape[0]), _size("ncols", ncols, shape[1])


def _size(keyword: str, value: Any, limit: int) -> int:
    if value is None:
        return int(limit)
    try:
        size = operator.index(value)
    except TypeError:
        raise TypeError(f"{keyword} must be None or an integer, not {value!r}") from None
    if not 0 <= size <= limit:
        raise ValueError(f"{keyword} must be None or in 0..{limit}, not {size}")
    return size


def revealed_shape(
    e: Elimination, question: str, claim: str | None, nrows: Any, ncols: Any
) -> tuple[int, int]:
    """
    Return the leading shape, if the pivots inside it are sure to give its rank and ``claim``.

    The row rank profile of ``A`` holds that of its first rows, and likewise for columns. Anything
    more takes the rank profile matrix.
    """
    shape = leading_shape((e.nrows, e.ncols), nrows, ncols)
    needed = {claim} if claim else set()
    if shape[0] < e.nrows:
        needed.add(ROW_PROFILE)
    if shape[1] < e.ncols:
        needed.add(COLUMN_PROFILE)
    revealed = e.options.strategy.reveals()
    if not needed.issubset(revealed):
        whose = "" if shape == (e.nrows, e.ncols) else " of a leading submatrix"
        missing = PROFILE_MATRIX if len(needed) > 1 else needed.pop()
        known = f"only the {revealed[0]}" if revealed else "nothing but the rank"
        raise ValueError(
            f"the {question}{whose} needs a strategy that reveals the {missing}, "
            f"but {describe(e.options.strategy)} reveals {known}"
        )
    return shape


def _revealed_pivots(
    e: Elimination, question: str, claim: str | None, nrows: Any, ncols: Any
) -> Sequence[int]:
    if nrows is None and ncols is None and e.options is DEFAULT_OPTIONS:  # nothing to check
        return range(e.rank)
    return e.pivots_within(*revealed_shape(e, question, claim, nrows, ncols))


def rank(e: Elimination, nrows: Any, ncols: Any) -> int:
    return len(_revealed_pivots(e, "rank", None, nrows, ncols))


def row_profile(e: Elimination, nrows: Any, ncols: Any) -> tuple[int, ...]:
    chosen = _revealed_pivots(e, "row rank profile", ROW_PROFILE, nrows, ncols)
    return _profile(e.pivot_rows, chosen)


def column_profile(e: Elimination, nrows: Any, ncols: Any) -> tuple[int, ...]:
    chosen = _revealed_pivots(e, "column rank profile", COLUMN_PROFILE, nrows, ncols)
    return _profile(e.pivot_cols, chosen)


def _profile(lines: Sequence[int], chosen: Sequence[int]) -> tuple[int, ...]:
    return tuple(sorted(lines if len(chosen) == len(lines) else map(lines.__getitem__, chosen)))


def require_generic(profile: Sequence[int], caller: str, line: str) -> None:
    """Raise a ``ValueError`` unless the rank profile, in any order, is ``0, 1, 2, ...``."""
    size = len(profile)
    if max(profile, default=-1) >= size:
        raise ValueError(
            f"{caller}() needs a generic {line} rank profile, but the first {size} {line}(s) of "
            f"this matrix of rank {size} are dependent; use pluq()"
        )
