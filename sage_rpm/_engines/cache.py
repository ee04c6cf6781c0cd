"""
Keeps the default elimination of a matrix for as long as the matrix is unchanged.

It lives in ``A._cache``, which Sage empties when ``A`` changes. Not always, though:
``add_to_entry`` (of every class) and ``cling`` (over GF(2^e)) leave it as it is, and a copy of a
MeatAxe matrix inherits it. So what is found there is checked against ``A`` before it is used. The
check compares ``A`` with the very copy that the engine eliminated, or with its fingerprint, so a
change that another thread makes during the elimination is seen too.
"""

from __future__ import annotations

from typing import Any

from .._basics.rings import check_matrix
from .._basics.strategy import DEFAULT_OPTIONS
from .routes import eliminate
from .seam import Elimination

_KEY = "default_pluq"


class _Entry:
    __slots__ = ("elimination",)
    elimination: Elimination

    def __reduce__(self) -> tuple[Any, ...]:
        # A._cache is pickled with A, which must load where this package is not installed.
        return tuple, ()


def default_elimination(A: Any, proof: bool = True) -> Elimination:
    """Return the elimination of ``A`` with the default options."""
    check_matrix(A)
    cache = A._get_cache()
    entry = cache.get(_KEY)
    usable = type(entry) is _Entry and (entry.elimination.proved or not proof)
    if not (usable and entry.elimination.describes(A)):
        entry = _Entry()
        entry.elimination = eliminate(A, DEFAULT_OPTIONS, proof)
        cache[_KEY] = entry
    return entry.elimination
