from collections.abc import Sequence
from typing import Any

from .operations import Operations, Pivots

class RationalStorage(Operations):
    """A dense matrix in the core, over the rationals."""

    def pivots(self, options: Sequence[Any], proof: bool = True) -> tuple[Pivots, bool]:
        """Return ``(rank, rows, cols)``, and whether that is proved."""

    def factors(self, pivots: Pivots) -> RationalStorage:
        """Return the packed factors for those pivots."""

    def short_product(self, other: RationalStorage) -> RationalStorage | None: ...
    def determinant(self, integral: bool = False) -> Any: ...
    def solve(self, sides: RationalStorage) -> RationalStorage | None:
        """Return the ``X`` with ``self * X == sides``, given an invertible top square."""

def load_rational(matrix: Any) -> RationalStorage:
    """Copy a Sage matrix of any class over ``ZZ`` or ``QQ``."""
