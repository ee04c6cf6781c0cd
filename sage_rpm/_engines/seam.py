"""
What every engine offers: pivots, answers and factors.

The pivots are found when the elimination is run. The other two are computed only when asked for,
since over some rings they cost far more.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from .._basics.field_matrix import FieldMatrix, Side
from .._basics.rings import fraction_field
from .._basics.spaces import default_space
from .._basics.strategy import Options, arrangement, sign
from .._basics.tuning import INDEX_BYTES
from .._native import core

# The rank, and then rows and columns of A, of which the first `rank` are those of the pivots.
Pivots = tuple[int, Sequence[int], Sequence[int]]


class Factors(NamedTuple):
    """
    ``L`` below the diagonal of one matrix, and ``U`` on and above it.

    Entry (i, j) of ``L * U`` is ``A[rows[i], cols[j]]``, so the pivots are on the diagonal. Rows
    and columns that are zero in ``A`` may be left out.
    """

    packed: FieldMatrix
    rows: Sequence[int]
    cols: Sequence[int]


class Saved(NamedTuple):
    """What an engine needs to be restored: the pivots, and one matrix that it has already."""

    holds: Literal["matrix", "factors"]
    matrix: FieldMatrix
    rank: int
    rows: Sequence[int]  # those of the pivots come first
    cols: Sequence[int]
    # The rows and the columns of A that `matrix` consists of, unless it has them all.
    kept: tuple[Sequence[int], Sequence[int]] | None = None


class Elimination:
    """
    The elimination of one matrix ``A`` by one engine. Each engine is a subclass.

    The *pivot minor* ``M`` is ``A[pivot_rows, pivot_cols]``, which is invertible. Each answer comes
    for ``A * X = B``, with the unknown on the ``'right'``, and for its transpose, with the unknown
    on the ``'left'``. Docstrings describe the first.
    """

    __slots__ = ("_factors", "options", "parent", "pivots", "proved", "rank", "source")

    def __init__(
        self,
        parent: Any,
        options: Options,
        pivots: Pivots,
        source: Any = None,
        factors: Factors | None = None,
        proved: bool = True,
    ) -> None:
        self.parent = parent  # of A
        self.options = options
        self.pivots = pivots
        self.rank = pivots[0]
        self.proved = proved  # else the pivots are wrong with probability under 2^-64
        self.source = source  # a private copy of A, if the engine keeps one
        self._factors = factors

    def __reduce__(self) -> tuple[Any, ...]:
        # It is kept in A._cache and so pickled with A, which must load without this package.
        return tuple, ()

    # Running an engine.

    @staticmethod
    def read(A: Any, /) -> Any:
        """Return a private copy of a Sage matrix, as a ``FieldMatrix`` of this engine's class."""
        raise NotImplementedError

    @classmethod
    def run(cls, parent: Any, source: Any, options: Options, proof: bool) -> Elimination:
        """Find the pivots of what ``read`` returned, which now belongs to the elimination."""
        raise NotImplementedError

    def describes(self, A: Any) -> bool:
        """Tell whether ``A`` has the very entries that were eliminated."""
        return bool(self.source == self.read(A))

    # Saving.

    def save(self) -> Saved:
        """Return ``A`` if the engine keeps it, and else the factors. So this computes nothing."""
        if self.source is None:
            packed, rows, cols = self.factors()
            return Saved("factors", packed, self.rank, rows, cols)
        return Saved("matrix", self.source, self.rank, self.pivot_rows, self.pivot_cols)

    @classmethod
    def restore(cls, parent: Any, options: Options, saved: Saved, proved: bool) -> Elimination:
        """Undo ``save``. A matrix that this engine cannot have saved is a ``ValueError``."""
        return cls(parent, options, saved[2:5], saved.matrix, None, proved)

    def check_pivots(self) -> None:
        """Raise a ``ValueError`` unless a restored ``source`` has these pivots."""
        if self.source is not None:
            again = self.run(self.parent, self.source, self.options, False)
            if list(zip(again.pivot_rows, again.pivot_cols)) != list(zip(*self.pivots[1:])):
                raise ValueError("its pivots are not those of its matrix")

    # Factors.

    def factors(self) -> Factors:
        """Return the canonical factors, which must not be changed."""
        if self._factors is None:
            self._factors = self._compute_factors()
        return self._factors

    def has_factors(self) -> bool:
        """Tell whether the factors have been computed."""
        return self._factors is not None

    def _compute_factors(self) -> Factors:
        raise NotImplementedError

    # Answers. The matrices that are given and returned are of the class that ``load`` returns.

    def load(self, matrix: Any) -> FieldMatrix:
        """Return a copy of a Sage matrix over ``field``, to compute with."""
        result: FieldMatrix = self.read(matrix)
        return result

    def minor_determinant(self) -> Any:
        """Return the determinant of the pivot minor, in the base ring or in ``field``."""
        raise NotImplementedError

    def determinant(self) -> Any:
        """Return that of the matrix itself, which is invertible."""
        value = self.minor_determinant()
        return value if sign(self.pivot_rows) == sign(self.pivot_cols) else -value

    def minor_inverse(self) -> FieldMatrix:
        """Return the inverse of the pivot minor."""
        raise NotImplementedError

    def solve(self, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        """Return the ``X`` with ``A[:, pivot_cols] * X == B``, or ``None`` if there is none."""
        raise NotImplementedError

    def coordinates(
        self, chosen: Sequence[int], lines: Sequence[int], unknown: Side
    ) -> FieldMatrix:
        """
        Return ``A[rows, cols]^-1 * A[rows, lines]``, on the rows and columns of the chosen pivots.

        ``chosen`` holds the numbers, in order, of all the pivots in a leading submatrix whose
        column rank profile the strategy reveals. ``lines`` are other columns of that submatrix.
        """
        raise NotImplementedError

    # The rest is the same for every engine.

    @property
    def field(self) -> Any:
        return fraction_field(self.parent.base_ring())

    @property
    def nrows(self) -> int:
        return int(self.parent.nrows())

    @property
    def ncols(self) -> int:
        return int(self.parent.ncols())

    @property
    def pivot_rows(self) -> Sequence[int]:
        return self.pivots[1][: self.rank]

    @property
    def pivot_cols(self) -> Sequence[int]:
        return self.pivots[2][: self.rank]

    def pivots_within(self, nrows: int, ncols: int) -> Sequence[int]:
        """Return the numbers of the pivots that lie in ``A[:nrows, :ncols]``, in order."""
        rank, rows, cols = self.pivots
        if nrows == self.nrows and ncols == self.ncols:
            return range(rank)
        return [k for k in range(rank) if rows[k] < nrows and cols[k] < ncols]

    def row_order(self) -> Sequence[int]:
        """Return all the rows of ``A`` in the order that the strategy leaves them in."""
        return self._order(self.pivots[1], self.nrows, self.options.row_permutation)

    def col_order(self) -> Sequence[int]:
        """Return all the columns of ``A`` in the order that the strategy leaves them in."""
        return self._order(self.pivots[2], self.ncols, self.options.column_permutation)

    def _order(self, lines: Sequence[int], size: int, permutation: str) -> Sequence[int]:
        if len(lines) == size:
            return lines
        core.require_memory(INDEX_BYTES * size)
        return arrangement(lines[: self.rank], size, permutation)

    def space(self, nrows: int, ncols: int) -> Any:
        """Return the space of results of that shape: over ``field``, and sparse if ``A`` is."""
        return default_space(self.field, nrows, ncols, self.parent.is_sparse())

    def to_sage(self, matrix: FieldMatrix) -> Any:
        space = self.space(matrix.nrows, matrix.ncols)
        if space.is_sparse() and isinstance(matrix, core.RationalStorage):  # a row at a time
            matrix = core.to_sparse(matrix)
        return matrix.to_sage(space)


def others(lines: Sequence[int], size: int) -> list[int]:
    """Return, in order, those of ``range(size)`` that are not in ``lines``, which has no repeat."""
    if len(lines) == size:
        return []
    core.require_memory(INDEX_BYTES * size)
    return sorted(set(range(size)).difference(lines))


def places(lines: Sequence[int], size: int) -> list[int]:
    """Return where each of ``range(size)`` is in ``lines``. Those not there follow its end."""
    if len(lines) < size:
        core.require_memory(INDEX_BYTES * size)
        lines = arrangement(lines, size, "rotation")
    return sorted(range(size), key=lines.__getitem__)
