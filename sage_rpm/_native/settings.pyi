from typing import Any

def require_memory(size: float) -> None:
    """Raise ``MemoryError``, with the size, unless that many more bytes fit."""

def build_info() -> dict[str, Any]:
    """Return the versions of the core and its libraries, and its kernels."""

def num_threads() -> int:
    """Return the most threads that one call uses."""

def set_num_threads(count: int) -> None:
    """Set the most threads that one call uses."""

def set_kernel(name: str) -> None:
    """Use that kernel from now on, for tests."""

def warn(message: str) -> None:
    """Give a warning as the core does, for tests."""
