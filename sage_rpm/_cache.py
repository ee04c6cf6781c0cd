"""
Keeps the default elimination of a matrix for as long as the matrix is unchanged.

It lives in ``A._cache``, which Sage empties when ``A`` changes. Not always, though:
``add_to_entry`` (of every class) and ``cling`` (over GF(2^e)) leave it as it is, and a copy of a
MeatAxe matrix inherits it. So what is found there is checked against ``A`` before it is used.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.misc.randstate import seed

from . import _core
from ._blocks import Block, minus_product, zero_matrix
from ._elimination import Elimination
from ._rings import check_matrix
from ._routes import eliminate
from ._sparse import nonzero_entries
from ._strategy import DEFAULT_OPTIONS

_KEY = "default_pluq"

# A copy of a larger dense matrix would slow the core's elimination noticeably, so such a matrix is
# checked against its own factors, and only if it is asked about again.
_LARGEST_COPY = 64 * 64
# That check misses a change with probability about 2^-_PROBE_BITS.
_PROBE_BITS = 80


class _Entry:
    __slots__ = ("elimination", "image", "snapshot")

    def __init__(self, elimination: Elimination, snapshot: Any) -> None:
        self.elimination = elimination
        self.snapshot = snapshot
        self.image: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        # A._cache is pickled with A, which must load where this package is not installed.
        return tuple, ()

    def describes(self, A: Any) -> bool:
        """Tell whether ``A`` still has the entries that were eliminated."""
        snapshot, e = self.snapshot, self.elimination
        if isinstance(snapshot, _core.Storage):
            return bool(snapshot.to_sage(e.parent) == A)
        if snapshot is not None:
            return bool(snapshot == (nonzero_entries(A) if A.is_sparse() else A))
        probe = _probe(e.field, e.ncols)
        if self.image is None:
            pivots = range(e.rank)
            half = minus_product(e.packed.take(pivots, e.col_places(), "upper"), probe)
            half.negate()
            whole = minus_product(e.packed.take(e.row_places(), pivots, "lower"), half)
            self.image = e.to_sage(whole)
        return bool(self.image == e.to_sage(minus_product(_core.load(A), probe)))


def default_elimination(A: Any) -> Elimination:
    """Return the elimination of ``A`` with the default options."""
    check_matrix(A)
    # Should another thread change A from here on, this dictionary is dropped with the result in it.
    cache = A._get_cache()
    entry = cache.get(_KEY)
    if type(entry) is _Entry and entry.describes(A):
        return entry.elimination
    e = eliminate(A, DEFAULT_OPTIONS)
    snapshot: Any = None
    if A.is_sparse():
        snapshot = nonzero_entries(A)
    elif not e.in_core:
        snapshot = A.__copy__()
    elif len(e.rows) * len(e.cols) <= _LARGEST_COPY:
        snapshot = _core.load(A)
    cache[_KEY] = _Entry(e, snapshot)
    return e


@lru_cache(maxsize=8)
def _probe(field: Any, size: int) -> Block:
    """Return random columns, without drawing on the user's random state."""
    width = math.ceil(_PROBE_BITS / math.log2(int(field.order())))
    columns = zero_matrix(MatrixSpace(field, size, width))
    with seed(0x50524F4245):
        columns.randomize()
    return _core.load(columns)
