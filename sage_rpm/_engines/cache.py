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

from sage.structure.element import Matrix

from .._basics.rings import not_a_matrix
from .._basics.strategy import DEFAULT_OPTIONS
from .._native.interrupts import safe_points_for_pivots
from .routes import chooses_pivots, eliminate, eliminate_unordered
from .seam import Elimination
from .unordered import Profile

_KEY = "default_pluq"


def _kept(A: Any, key: str, proof: bool) -> Elimination | None:
    known = A._get_cache().get(key)
    if isinstance(known, Elimination) and (known.proved or not proof):
        with safe_points_for_pivots(A.base_ring()):
            if known.describes(A):
                return known
    return None


def profile_elimination(A: Any, profile: Profile, proof: bool = True) -> Elimination:
    """Return an elimination that reveals the rank and that profile of the whole of ``A``."""
    if not chooses_pivots(A):
        return default_elimination(A, proof)
    key = f"{_KEY}_{profile}"
    if known := _kept(A, _KEY, proof) or _kept(A, key, proof):
        return known
    cache = A._get_cache()
    result = cache[key] = eliminate_unordered(A, profile, proof)
    return result


def default_elimination(A: Any, proof: bool = True) -> Elimination:
    """Return the elimination of ``A`` with the default options."""
    if not isinstance(A, Matrix):
        raise not_a_matrix(A)
    if known := _kept(A, _KEY, proof):
        return known
    cache = A._get_cache()
    result = cache[_KEY] = eliminate(A, DEFAULT_OPTIONS, proof)
    return result
