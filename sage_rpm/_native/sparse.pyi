from collections.abc import Sequence
from typing import Any

from .operations import Operations, Pivots

class SparseStorage(Operations):
    """A sparse matrix in the core, over a finite field or the rationals."""

    def pivots(self, proof: bool = True) -> tuple[Pivots, bool]:
        """Return the default ``(rank, rows, cols)``, and whether that is proved."""

    def minor(self, profile: str | None, proof: bool = True) -> tuple[Pivots, bool]:
        """Return a largest invertible minor, whose rows or columns may be the rank profile."""

    def determinant(self) -> Any: ...
    def solve(
        self, b: SparseStorage, proof: bool = True
    ) -> tuple[Sequence[int], SparseStorage | None]:
        """Return the column rank profile, and the solution on those columns or ``None``."""

    def factors(
        self, may_decline: bool
    ) -> tuple[SparseStorage, Sequence[int], Sequence[int]] | None:
        """Return the packed factors and their order, or ``None`` if dense is the quicker way."""

    def ldlt(self, may_decline: bool) -> tuple[SparseStorage, SparseStorage] | None:
        """Return ``(L, D)``, or ``None`` if dense is the quicker way."""

    def to_dense(self) -> Any: ...

def load_sparse(matrix: Any) -> SparseStorage:
    """Copy a Sage matrix of any class, over ``ZZ``, ``QQ`` or a field that is supported."""

def to_sparse(dense: Any) -> SparseStorage:
    """Copy a ``Storage`` or a ``RationalStorage``."""

def stored_entries(matrix: Any) -> int:
    """Return how many entries a sparse Sage matrix stores."""
