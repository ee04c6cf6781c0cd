"""The right-looking elimination on Sage's elements, a pivot at a time, for every strategy."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.misc.verbose import verbose

from .._basics import tuning
from .._basics.element_matrix import ElementMatrix, Row
from .._basics.strategy import PIVOT_KEYS, Position, Strategy, arrangement, candidates

Choose = Callable[[list[Position]], Position]


class _Lines:
    """The current order of the rows of ``A``, or of its columns. Empty ones take no memory."""

    def __init__(self, occupied: Iterable[int], permutation: str) -> None:
        self.pivots: list[int] = []
        self.place = {line: line for line in occupied}  # the position of each that holds no pivot
        self._rotate = permutation == "rotation"

    def move_to_diagonal(self, pivot: int) -> None:
        source, target = self.place.pop(pivot), len(self.pivots)
        self.pivots.append(pivot)
        for line, place in self.place.items():
            if self._rotate:
                if place < source:
                    self.place[line] = place + 1
            elif place == target:
                self.place[line] = source

    def occupied(self) -> list[int]:
        return self.pivots + sorted(self.place, key=self.place.__getitem__)


class StepwiseElimination:
    """
    An elimination of ``A`` in progress, one pivot at a time.

    Every position given or returned is a position in ``A``. Entries never move: only the places of
    their rows and columns do.
    """

    def __init__(self, A: ElementMatrix, strategy: Strategy) -> None:
        self.field = A.field
        self.strategy = strategy
        self.nrows, self.ncols = A.nrows, A.ncols
        self.pivots: list[Position] = []
        # Non-zero entries by row and column: those still to eliminate, and those of L and U.
        self._remaining = self._start_from(A)
        self._lower: dict[int, Row] = {}
        self.upper: dict[int, Row] = {}
        rows, cols = A.occupied()
        self._rows = _Lines(rows, strategy.row_permutation)
        self._cols = _Lines(cols, strategy.column_permutation)

    def candidates(self) -> list[Position]:
        """Return, sorted, the positions that the search allows as the next pivot."""
        return sorted(self._candidates_by_place().values())

    def steps(self, choose: Choose | None = None) -> Iterator[tuple[list[Position], Position]]:
        """
        Eliminate to the end, yielding ``(candidates, pivot)`` after each pivot.

        ``choose`` picks one from the list of candidates; the default is the choice of ``pluq``.
        """
        while found := self._candidates_by_place():
            allowed = sorted(found.values())
            if choose is None:
                pivot = found[min(found, key=PIVOT_KEYS[self.strategy.search])]
            else:
                pivot = _checked_choice(choose(list(allowed)), allowed)
            self._pivot_on(*pivot)
            yield allowed, pivot

    def run(self, choose: Choose | None = None) -> StepwiseElimination:
        """Eliminate to the end, reporting progress under ``set_verbose(1)``."""
        reported = time.monotonic()
        for _ in self.steps(choose):
            if time.monotonic() - reported >= tuning.SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                verbose(
                    f"{len(self.pivots)} pivots found, {len(self._remaining)} non-zero rows left",
                    caller_name="pluq",
                )
        return self

    def follow(self, pivots: Iterable[Position]) -> StepwiseElimination:
        """Eliminate along pivots that are already known."""
        for pivot in pivots:
            self._pivot_on(*pivot)
        return self

    def multipliers(self, pivot: Position) -> Row:
        """Return, by row, the non-zero multiples of that pivot's row that were subtracted."""
        return {i: row[pivot[1]] for i, row in self._lower.items() if pivot[1] in row}

    def rows(self) -> list[int]:
        """Return the rows of ``A`` in their current order."""
        return arrangement(self._rows.pivots, self.nrows, self.strategy.row_permutation)

    def cols(self) -> list[int]:
        """Return the columns of ``A`` in their current order."""
        return arrangement(self._cols.pivots, self.ncols, self.strategy.column_permutation)

    def occupied(self) -> tuple[list[int], list[int]]:
        """Return the rows and the columns that are not zero in ``A``, in their current order."""
        return self._rows.occupied(), self._cols.occupied()

    def matrix(self, rows: Sequence[int], cols: Sequence[int]) -> Any:
        """Return the working matrix on those rows and columns, with zeros below the pivots."""
        entries = {**self.upper, **self._remaining}
        working = ElementMatrix(self.field, self.nrows, self.ncols, entries).take(rows, cols)
        return working.to_sage(MatrixSpace(self.field, len(rows), len(cols)))

    def packed(self) -> ElementMatrix:
        """Return the packed factors of a finished elimination, on the lines of ``occupied``."""
        rows, cols = self.occupied()
        entries = {i: {**self._lower.get(i, {}), **self.upper.get(i, {})} for i in rows}
        return ElementMatrix(self.field, self.nrows, self.ncols, entries).take(rows, cols)

    def _candidates_by_place(self) -> dict[Position, Position]:
        """Map the place of each candidate in the permuted matrix to its position in ``A``."""
        if not self._remaining:
            return {}
        row_place, col_place = self._rows.place.__getitem__, self._cols.place.__getitem__
        # Under every search, a candidate is in the first non-zero row or is leftmost in its row.
        first = min(self._remaining, key=row_place)
        front = [(first, j) for j in self._remaining[first]]
        front += [(i, min(row, key=col_place)) for i, row in self._remaining.items()]
        by_place = {(row_place(i), col_place(j)): (i, j) for i, j in front}
        return {place: by_place[place] for place in candidates(by_place, self.strategy.search)}

    def _start_from(self, A: ElementMatrix) -> dict[int, Row]:
        return A.in_field().rows

    def _pivot_on(self, pivot_i: int, pivot_j: int) -> None:
        self._clear_column(pivot_i, pivot_j)
        self._remaining = {i: row for i, row in self._remaining.items() if row}
        self.pivots.append((pivot_i, pivot_j))
        self._rows.move_to_diagonal(pivot_i)
        self._cols.move_to_diagonal(pivot_j)

    def _clear_column(self, pivot_i: int, pivot_j: int) -> None:
        """Move the pivot's row to ``upper``, and subtract its multiples from those that remain."""
        pivot_row = self._remaining.pop(pivot_i)
        self.upper[pivot_i] = dict(pivot_row)
        inverse, zero = ~pivot_row.pop(pivot_j), self.field.zero()
        for i, row in self._remaining.items():
            if pivot_j not in row:
                continue
            multiplier = self._lower.setdefault(i, {})[pivot_j] = row.pop(pivot_j) * inverse
            for j, entry in pivot_row.items():
                row[j] = difference = row.get(j, zero) - multiplier * entry
                if not difference:
                    del row[j]


def _checked_choice(choice: Any, allowed: list[Position]) -> Position:
    try:
        return allowed[allowed.index(tuple(choice))]
    except (TypeError, ValueError):
        raise ValueError(
            f"choose must return one of the candidates {allowed}, not {choice!r}"
        ) from None
