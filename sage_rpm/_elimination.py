"""The compact result of an elimination, from which every form is read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from . import _core
from ._blocks import Block, SageBlock
from ._strategy import Options, arrangement

# What an index takes in the lists and sets that hold a permutation.
_INDEX_BYTES = 128


class Elimination:
    """
    ``L`` and ``U`` of a matrix ``A`` in ``parent``, packed in one block, and where the pivots are.

    Entry (i, j) of ``L * U`` is ``A[rows[i], cols[j]]``, and the first ``rank`` of those diagonal
    entries are the pivots. Rows and columns that are zero in ``A`` may be absent.
    """

    __slots__ = (
        "_packed",
        "cols",
        "field",
        "fingerprint",
        "in_core",
        "options",
        "parent",
        "rank",
        "rows",
    )

    def __init__(
        self,
        parent: Any,
        field: Any,
        options: Options,
        pivots: tuple[int, Sequence[int], Sequence[int]],
        packed: Block | Callable[[], Block],
        fingerprint: tuple[int, int] | None = None,
    ) -> None:
        self.fingerprint = fingerprint  # of what the core was given
        self.parent = parent
        self.field = field
        self.options = options
        self.rank, self.rows, self.cols = pivots
        self._packed = packed
        self.in_core = type(packed) is _core.Storage

    @property
    def packed(self) -> Block:
        """The factors, which must not be changed. Some routes compute them only now."""
        packed = self._packed
        if callable(packed):
            packed = self._packed = packed()
        return packed

    @property
    def nrows(self) -> int:
        return int(self.parent.nrows())

    @property
    def ncols(self) -> int:
        return int(self.parent.ncols())

    @property
    def pivot_rows(self) -> Sequence[int]:
        return self.rows[: self.rank]

    @property
    def pivot_cols(self) -> Sequence[int]:
        return self.cols[: self.rank]

    def pivots_within(self, nrows: int, ncols: int) -> list[int]:
        """Return the numbers of the pivots that lie in ``A[:nrows, :ncols]``, in order."""
        rows, cols = self.rows, self.cols
        return [k for k in range(self.rank) if rows[k] < nrows and cols[k] < ncols]

    def row_places(self) -> list[int]:
        """Return where each row of ``A`` is in ``packed``; the absent ones follow its end."""
        return _places(self.rows, self.nrows)

    def col_places(self) -> list[int]:
        """Return where each column of ``A`` is in ``packed``; the absent ones follow its end."""
        return _places(self.cols, self.ncols)

    def row_order(self) -> Sequence[int]:
        """Return all the rows of ``A`` in the order that the strategy leaves them in."""
        return self._order(self.rows, self.nrows, self.options.row_permutation)

    def col_order(self) -> Sequence[int]:
        """Return all the columns of ``A`` in the order that the strategy leaves them in."""
        return self._order(self.cols, self.ncols, self.options.column_permutation)

    def _order(self, lines: Sequence[int], size: int, permutation: str) -> Sequence[int]:
        if len(lines) == size:
            return lines
        _core.require_memory(_INDEX_BYTES * size)
        return arrangement(lines[: self.rank], size, permutation)

    def load(self, matrix: Any) -> Block:
        """Return a matrix over the field as a block of the same class as ``packed``."""
        return _core.load(matrix) if self.in_core else SageBlock(matrix)

    def to_sage(self, block: Block) -> Any:
        """Return a block as a Sage matrix over the field, sparse if ``A`` is."""
        return block.to_sage(self._space(block.nrows, block.ncols))

    def ones(self, nrows: int, ncols: int, rows: Sequence[int], cols: Sequence[int]) -> Any:
        """Return the matrix over the field with ones at those positions, sparse if ``A`` is."""
        return _core.sub_permutation(self._space(nrows, ncols), rows, cols)

    def pivoting_matrix(self, sparse: bool | None) -> Any:
        """Return the matrix over the base ring of ``A`` that has a one at each pivot."""
        parent, rank = self.parent, self.rank
        if sparse is not None:
            if sparse not in (True, False):
                raise ValueError(f"sparse must be one of None, True, False, not {sparse!r}")
            if bool(sparse) != parent.is_sparse():
                parent = MatrixSpace(parent.base_ring(), *parent.dims(), sparse=bool(sparse))
        return _core.sub_permutation(parent, self.rows[:rank], self.cols[:rank])

    def _space(self, nrows: int, ncols: int) -> Any:
        return MatrixSpace(self.field, nrows, ncols, sparse=self.parent.is_sparse())


def _places(lines: Sequence[int], size: int) -> list[int]:
    if len(lines) < size:
        _core.require_memory(_INDEX_BYTES * size)
        lines = arrangement(lines, size, "rotation")
    return sorted(range(size), key=lines.__getitem__)
