from collections.abc import Sequence
from typing import Any

def sub_permutation(parent: Any, rows: Sequence[int], cols: Sequence[int]) -> Any:
    """Return the matrix of ``parent``, over any ring, with ones at ``zip(rows, cols)``."""

def route(matrix: Any) -> tuple[str, str]:
    """Return the names of the classes that move a matrix and its elements, for tests."""
