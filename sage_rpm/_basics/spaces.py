"""Looking up Sage's matrix spaces, which takes it up to 0.1 ms: longer than a small elimination."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.misc.weak_dict import WeakValueDictionary

# By the identity of the ring, which a space keeps alive. Sage itself keeps the spaces used last.
# Python's own weak dictionaries have callbacks in Python, in which a Ctrl-C would be lost.
_spaces = WeakValueDictionary()


def default_space(ring: Any, nrows: int, ncols: int, sparse: bool) -> Any:
    """Return ``MatrixSpace(ring, nrows, ncols, sparse)``."""
    key = id(ring), nrows, ncols, sparse
    space = _spaces.get(key)
    if space is None:
        space = MatrixSpace(ring, nrows, ncols, sparse=sparse)
        if space.base_ring() is ring:
            _spaces[key] = space
    return space
