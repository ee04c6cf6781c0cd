from collections.abc import Sequence
from typing import Any

from .operations import Operations, Pivots

class Storage(Operations):
    """A dense matrix in the core, over a finite field."""

    def eliminate(
        self,
        search: str,
        row_permutation: str,
        column_permutation: str,
        algorithm: str,
        threshold: int,
    ) -> Pivots:
        """Overwrite the matrix with its packed factors, and return ``(rank, rows, cols)``."""

    def ldlt(self) -> tuple[Sequence[int], Storage]:
        """Overwrite a symmetric matrix with ``L``; return ``D`` as ``(partners, entries)``."""

    def quasiseparable_orders(self) -> tuple[int, int]: ...
    def stack(self, pivots: Pivots, rows: Any) -> tuple[Storage, Pivots]:
        """From packed factors and their pivots, return those of the matrix with more rows."""

    def fingerprint(self) -> tuple[int, int]:
        """Return a hash of the entries, which holds within this process."""

def load(matrix: Any) -> Storage:
    """Copy a Sage matrix of any class, over a field that is supported."""
