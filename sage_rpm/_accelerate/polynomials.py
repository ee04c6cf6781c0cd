"""What ``charpoly()`` and ``minpoly()`` do once they are replaced."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from time import perf_counter
from typing import Any

from .._native.hooks import MethodHook
from ..linalg import _sizes as sizes
from ..linalg._polynomials import consider_polynomial, least_size
from . import report
from .methods import is_watched

# Each method, with the families for which Sage's own stops early and has no proof.
_UNPROVED = {"charpoly": ("ZZ", "sparse ZZ"), "minpoly": ("ZZ", "sparse ZZ", "QQ")}


def hook_polynomials(cls: type, families: Iterable[str]) -> Iterator[MethodHook]:
    least = min(map(least_size, families))
    for name in _UNPROVED if least < sizes.NEVER else ():
        yield MethodHook(cls, name, least, partial(_take, name))


def _take(name: str, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    start = perf_counter()
    call = None if is_watched() else consider_polynomial(name, A, arguments, keywords)
    if call is None or any(key in (A._cache or ()) for key in call.keys):
        return NotImplemented
    try:
        result = call.answer(call.family not in _UNPROVED[name])
    except MemoryError:  # Sage's way may need less
        return NotImplemented
    A._get_cache().update(dict.fromkeys(call.keys, result))
    report.record(name, A.base_ring(), perf_counter() - start)
    return result
