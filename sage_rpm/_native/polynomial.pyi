from collections.abc import Iterable, Sequence
from typing import Any

from .operations import Pivots
from .rational import RationalStorage

class PolynomialStorage:
    """A matrix of polynomials in the core."""

    def __init__(
        self,
        shape: tuple[int, int],
        characteristic: int,
        variables: int,
        entries: Iterable[tuple[int, int, dict[tuple[int, ...], Any]]],
    ) -> None: ...
    @staticmethod
    def in_one_variable(
        shape: tuple[int, int], coefficients: RationalStorage, relation: list[Any]
    ) -> PolynomialStorage: ...
    def pivots(
        self, options: Sequence[Any], proof: bool, seconds: float
    ) -> tuple[Pivots, bool] | float:
        """Return the pivots and whether they are proved, or the longer time that this needs."""
