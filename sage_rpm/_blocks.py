"""The operations that every form is assembled from, in the core or on Sage matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, Protocol

from sage.matrix.matrix_space import MatrixSpace

from . import _core

Part = Literal["all", "lower", "upper"]
Side = Literal["left", "right"]

# What an entry of a dense Sage matrix takes before it holds a large value.
SAGE_ENTRY_BYTES = 16


class Block(Protocol):
    """
    A dense matrix over a field, with the operations of cpp/include/rpm/forms.hpp.

    ``_core.Storage`` is one. The operands of a call are all of one class and over one field.
    """

    @property
    def nrows(self) -> int: ...

    @property
    def ncols(self) -> int: ...

    def take(self, rows: Sequence[int], cols: Sequence[int], part: Part = "all") -> Block:
        """
        Return those rows and columns of a part of this matrix, which has no end.

        ``'lower'`` has ones on the whole diagonal, and ``'upper'`` in place of the diagonal's
        zeros. A negative index gives zeros.
        """

    def solve_triangular(self, triangle: Any, side: Side, part: Part) -> None:
        """Multiply on that side by the inverse of that part of a leading block of ``triangle``."""

    def submul(self, a: Any, b: Any) -> None:
        """Subtract ``a * b``."""

    def negate(self) -> None: ...

    def is_zero(self) -> bool: ...

    def transpose(self) -> Block: ...

    def diagonal(self) -> list[Any]: ...

    def to_sage(self, parent: Any) -> Any:
        """Return a fresh matrix in ``parent``."""


class SageBlock:
    """A ``Block`` on a Sage matrix, for the fields that the core does not hold."""

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix  # never changed in place

    @property
    def nrows(self) -> int:
        return int(self._matrix.nrows())

    @property
    def ncols(self) -> int:
        return int(self._matrix.ncols())

    def take(self, rows: Sequence[int], cols: Sequence[int], part: Part = "all") -> SageBlock:
        source, nrows, ncols = self._matrix, self.nrows, self.ncols
        result = zero_matrix(MatrixSpace(source.base_ring(), len(rows), len(cols)))
        inside = [(b, j) for b, j in enumerate(cols) if 0 <= j < ncols]
        for a, i in enumerate(rows):
            if 0 <= i < nrows:
                for b, j in inside:
                    if part == "all" or (j < i) == (part == "lower"):
                        result[a, b] = source[i, j]
        if part != "all":
            copies: dict[int, list[int]] = {}
            for b, j in enumerate(cols):
                if j >= 0:
                    copies.setdefault(j, []).append(b)
            for a, i in enumerate(rows):
                for b in copies.get(i, ()):
                    if not result[a, b]:
                        result[a, b] = 1
        return SageBlock(result)

    def solve_triangular(self, triangle: SageBlock, side: Side, part: Part) -> None:
        if not self.nrows or not self.ncols:
            return
        leading = range(self.nrows if side == "left" else self.ncols)
        T, B = triangle.take(leading, leading, part)._matrix, self._matrix
        if side == "left":
            self._matrix = _substitute(T, B, part == "lower")
        else:
            self._matrix = _substitute(T.transpose(), B.transpose(), part != "lower").transpose()

    def submul(self, a: SageBlock, b: SageBlock) -> None:
        if self.nrows and self.ncols and a.ncols:
            self._matrix = self._matrix - a._matrix * b._matrix

    def negate(self) -> None:
        self._matrix = -self._matrix

    def is_zero(self) -> bool:
        return not any(self._matrix.list())

    def transpose(self) -> SageBlock:
        return SageBlock(self._matrix.transpose())

    def diagonal(self) -> list[Any]:
        return [self._matrix[k, k] for k in range(min(self.nrows, self.ncols))]

    def to_sage(self, parent: Any) -> Any:
        return parent(self._matrix.dict() if parent.is_sparse() else self._matrix.list())


def _substitute(T: Any, B: Any, lower: bool) -> Any:
    """Return ``T^-1 * B`` for a triangular ``T``, by halves: Sage's product does the work."""
    if T.nrows() == 1:
        return B * ~T[0, 0]
    top, bottom = slice(None, T.nrows() // 2), slice(T.nrows() // 2, None)
    first, second = (top, bottom) if lower else (bottom, top)
    X = _substitute(T[first, first], B[first, :], lower)
    Y = _substitute(T[second, second], B[second, :] - T[second, first] * X, lower)
    return X.stack(Y) if lower else Y.stack(X)


def zero_matrix(space: Any) -> Any:
    """Return a mutable zero, sooner than Sage does, or a ``MemoryError`` if it cannot fit."""
    return _core.sub_permutation(space, (), ())


def load(matrix: Any) -> Block:
    """Return a matrix as a block: in the core if that holds its base ring."""
    return _core.load(matrix) if _core.supports(matrix.base_ring()) else SageBlock(matrix)


def minus_product(a: Block, b: Block) -> Block:
    """Return ``-a * b``."""
    result = a.take([-1] * a.nrows, [-1] * b.ncols)
    result.submul(a, b)
    return result
