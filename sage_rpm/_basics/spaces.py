"""Looking up Sage's matrix spaces, which takes it up to 0.1 ms: longer than a small elimination."""

from __future__ import annotations

from typing import Any
from weakref import WeakValueDictionary

from sage.matrix.matrix_space import MatrixSpace

# By the identity of the ring, which a space keeps alive. Sage itself keeps the spaces used last.
_spaces: WeakValueDictionary[tuple[int, int, int, bool], Any] = WeakValueDictionary()


def default_space(ring: Any, nrows: int, ncols: int, sparse: bool) -> Any:
    """Return ``MatrixSpace(ring, nrows, ncols, sparse)``."""
    key = id(ring), nrows, ncols, sparse
    space = _spaces.get(key)
    if space is None:
        space = MatrixSpace(ring, nrows, ncols, sparse=sparse)
        if space.base_ring() is ring:
            _spaces[key] = space
    return space
