"""The matrices that engines and forms exchange."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, Protocol

Part = Literal["all", "lower", "upper"]
Side = Literal["left", "right"]


class FieldMatrix(Protocol):
    """
    A matrix over a field, with the operations of cpp/include/rpm/operations.hpp.

    The core's storage classes and ``ElementMatrix`` have this interface. The operands of one call
    are all of one class and over one field.
    """

    @property
    def nrows(self) -> int: ...

    @property
    def ncols(self) -> int: ...

    def take(self, rows: Sequence[int], cols: Sequence[int], part: Part = "all") -> FieldMatrix:
        """
        Return the submatrix on those rows and columns, which may repeat and be in any order.

        The matrix is thought of as padded with zeros below and to the right, and a negative index
        gives a row or column of zeros. With ``part='lower'``, the entries are those of the unit
        lower triangular matrix that agrees with this one below the diagonal. With ``'upper'``,
        they are those of its upper triangle, with a one wherever the diagonal would be zero. So
        from packed factors, these two read ``L`` and ``U``, completed by the identity.
        """

    def solve_triangular(self, triangle: Any, side: Side, part: Part) -> None:
        """
        Multiply this matrix, on that side, by the inverse of a triangular matrix.

        That is the ``part`` of ``triangle``, cut down to its leading square of the size that fits.
        """

    def submul(self, a: Any, b: Any) -> None:
        """Subtract ``a * b``."""

    def negate(self) -> None: ...

    def is_zero(self) -> bool: ...

    def transpose(self) -> FieldMatrix: ...

    def diagonal(self) -> list[Any]: ...

    def to_sage(self, parent: Any) -> Any:
        """Return a fresh copy in the Sage matrix space ``parent``."""


def minus_product(a: FieldMatrix, b: FieldMatrix) -> FieldMatrix:
    """Return ``-a * b``."""
    result = a.take([-1] * a.nrows, [-1] * b.ncols)
    result.submul(a, b)
    return result


def take_along(
    matrix: FieldMatrix, side: Side, rows: Sequence[int], cols: Sequence[int], part: Part = "all"
) -> FieldMatrix:
    """
    Take a submatrix, with the two lists of indices exchanged if ``side`` is ``'left'``.

    Code that is written for ``A * X = B`` then serves its transpose, ``X * A = B``, as well.
    """
    return matrix.take(rows, cols, part) if side == "right" else matrix.take(cols, rows, part)
