"""
Keeps the default elimination of a matrix for as long as the matrix is unchanged.

It lives in ``A._cache``, which Sage empties when ``A`` changes. Not always, though:
``add_to_entry`` (of every class) and ``cling`` (over GF(2^e)) leave it as it is, and a copy of a
MeatAxe matrix inherits it. So what is found there is checked against ``A`` before it is used:
against a copy or, where a copy would slow the core's elimination, against a fingerprint.
"""

from __future__ import annotations

from typing import Any

from . import _core
from ._elimination import Elimination
from ._rings import check_matrix
from ._routes import eliminate
from ._sparse import nonzero_entries
from ._strategy import DEFAULT_OPTIONS

_KEY = "default_pluq"


class _Entry:
    __slots__ = ("elimination", "snapshot")

    def __init__(self, A: Any, elimination: Elimination) -> None:
        self.elimination = elimination
        self.snapshot: Any
        if A.is_sparse():
            self.snapshot = nonzero_entries(A)
        else:
            self.snapshot = elimination.fingerprint if elimination.in_core else A.__copy__()

    def __reduce__(self) -> tuple[Any, ...]:
        # A._cache is pickled with A, which must load where this package is not installed.
        return tuple, ()

    def describes(self, A: Any) -> bool:
        """Tell whether ``A`` still has the entries that were eliminated."""
        if A.is_sparse():
            return bool(self.snapshot == nonzero_entries(A))
        if self.elimination.in_core:
            return bool(self.snapshot == _core.load(A).fingerprint())
        return bool(self.snapshot == A)


def default_elimination(A: Any) -> Elimination:
    """Return the elimination of ``A`` with the default options."""
    check_matrix(A)
    # Should another thread change A from here on, this dictionary is dropped with the result in it.
    cache = A._get_cache()
    entry = cache.get(_KEY)
    if type(entry) is not _Entry or not entry.describes(A):
        entry = cache[_KEY] = _Entry(A, eliminate(A, DEFAULT_OPTIONS))
    return entry.elimination
