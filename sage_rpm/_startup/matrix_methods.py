"""Adds methods to Sage's matrices."""

from __future__ import annotations

import ctypes
import gc
from collections.abc import Callable
from typing import Any

from sage.matrix.matrix2 import Matrix


def add_methods(*functions: Callable[..., Any]) -> None:
    """Make each function a method of every matrix, unless Sage has a method of that name."""
    # Matrix is an extension type, which refuses setattr. Its dictionary is behind the read-only
    # proxy, and CPython must then be told to forget the lookups that it has cached.
    (namespace,) = gc.get_referents(Matrix.__dict__)
    for function in functions:
        present = getattr(Matrix, function.__name__, None)
        if present is None or getattr(present, "__module__", None) == function.__module__:
            namespace[function.__name__] = function
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(Matrix))
