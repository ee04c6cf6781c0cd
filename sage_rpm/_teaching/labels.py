"""The number at which the labels of rows and columns start."""

from __future__ import annotations

import operator
from typing import Any


def check_start(start: Any) -> int:
    """Return ``start`` as an ``int``, or refuse it."""
    try:
        first = operator.index(start)
    except TypeError:
        raise TypeError(f"start must be an integer such as 0 or 1, not {start!r}") from None
    if first < 0:
        raise ValueError(f"start must be at least 0, not {first}")
    return int(first)
