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
from ._blocks import Block
from ._elimination import Elimination
from ._routes import eliminate
from ._sparse import nonzero_entries
from ._strategy import DEFAULT_OPTIONS

_KEY = "default_pluq"

# A copy of a larger dense matrix would slow the core's elimination noticeably, so such a matrix is
# checked against its own factors, and only if it is asked about again.
_LARGEST_COPY = 64 * 64
# That check misses a change with probability about 2^-_PROBE_BITS.
_PROBE_BITS = 128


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
        if self.snapshot is not None:
            return bool(self.snapshot == (nonzero_entries(A) if A.is_sparse() else A))
        e = self.elimination
        probe = _probe(e.field, e.ncols)
        if self.image is None:
            pivots = range(e.rank)
            half = _minus_product(e.packed.take(pivots, e.col_places(), "upper"), probe)
            half.negate()
            self.image = e.to_sage(
                _minus_product(e.packed.take(e.row_places(), pivots, "lower"), half)
            )
        return bool(self.image == e.to_sage(_minus_product(_core.load(A), probe)))


def default_elimination(A: Any) -> Elimination:
    """Return the elimination of ``A`` with the default options."""
    cache = getattr(A, "_cache", None)
    if type(cache) is dict:
        entry = cache.get(_KEY)
        if type(entry) is _Entry and entry.describes(A):
            return entry.elimination
    elimination = eliminate(A, DEFAULT_OPTIONS)
    if A.is_sparse():
        snapshot = nonzero_entries(A)
    elif A.nrows() * A.ncols() > _LARGEST_COPY and elimination.in_core:
        snapshot = None
    else:
        snapshot = A.__copy__()
    A._get_cache()[_KEY] = _Entry(elimination, snapshot)
    return elimination


def _minus_product(a: Block, b: Block) -> Block:
    result = a.take([-1] * a.nrows, [-1] * b.ncols)
    result.submul(a, b)
    return result


@lru_cache(maxsize=8)
def _probe(field: Any, size: int) -> Block:
    """Return random columns, without drawing on the user's random state."""
    width = math.ceil(_PROBE_BITS / math.log2(int(field.order())))
    with seed(0x50524F4245):
        return _core.load(MatrixSpace(field, size, width).random_element())
