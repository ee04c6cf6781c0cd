"""Marking the functions that compute with Sage's elements: _native/safe_points.h says why."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from .._native.interrupts import safe_points

Function = TypeVar("Function", bound=Callable[..., Any])


def at_safe_points(function: Function) -> Function:
    """Make Ctrl-C and ``alarm()`` stop the function between two of Sage's operations."""

    @functools.wraps(function)
    def guarded(*arguments: Any, **keywords: Any) -> Any:
        with safe_points:
            return function(*arguments, **keywords)

    return cast(Function, guarded)
