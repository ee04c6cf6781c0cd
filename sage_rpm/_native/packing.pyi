from typing import Any

def pack(matrix: Any, sparse: bool) -> bytes:
    """Return the bytes of a matrix of the core, which do not depend on the machine."""

def unpack(ring: Any, nrows: int, ncols: int, sparse: bool, data: bytes) -> Any:
    """Undo ``pack``, or raise a ``ValueError``."""
