"""What there is to show of an elimination, whatever the medium."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._basics.strategy import CLAIMS, Position, Strategy

PIVOT, CANDIDATE, FINISHED, REMAINING = "pivot", "candidate", "finished", "remaining"

# Amber and blue stay apart for colour-blind readers. Pivots are also boxed, candidates dashed.
FILL = {PIVOT: "#f5b942", CANDIDATE: "#cfe8f8", FINISHED: "#e8e8e8", REMAINING: "#ffffff"}

_LONGEST_LIST = 6

Operation = tuple[int, Any, int]  # (i, c, k): c times row k of A is subtracted from row i


class Board(NamedTuple):
    """A working matrix whose first ``done`` rows and columns hold pivots."""

    matrix: Any
    rows: Sequence[int]  # the row of A that stands in each place
    cols: Sequence[int]
    done: int
    pivot: Position | None = None  # like the candidates, a position in A
    candidates: frozenset[Position] = frozenset()
    start: int = 0  # the label of the first row and column of A

    def row_labels(self) -> list[str]:
        return [f"r{i + self.start}" for i in self.rows]

    def column_labels(self) -> list[str]:
        return [f"c{j + self.start}" for j in self.cols]

    def label(self, position: Position) -> str:
        """Return a position in ``A`` as it is shown."""
        return str((position[0] + self.start, position[1] + self.start))

    def role(self, i: int, j: int) -> str:
        """Return the part played by entry ``(i, j)`` of the working matrix."""
        position = self.rows[i], self.cols[j]
        if position == self.pivot:
            return PIVOT
        if position in self.candidates:
            return CANDIDATE
        return FINISHED if min(i, j) < self.done else REMAINING


class Scene(NamedTuple):
    """One pivot: the boards around it, and what happened in words."""

    before: Board
    after: Board
    search: str
    moves: str
    operations: Sequence[Operation] = ()
    assumptions: Sequence[Any] = ()
    verdict: str = ""  # only the last pivot has one

    def moved(self) -> Board:
        """Return the board once the pivot is on the diagonal, before the update."""
        before, after = self.before, self.after
        matrix = before.matrix.matrix_from_rows_and_columns(
            [before.rows.index(i) for i in after.rows], [before.cols.index(j) for j in after.cols]
        )
        return after._replace(matrix=matrix, done=before.done)


def narrate(before: Board, after: Board, strategy: Strategy) -> Scene:
    """Return the scene that leads from one board to the next."""
    k = before.done
    found = _listed([before.label(position) for position in sorted(before.candidates)])
    choice = f"chosen from {found}" if len(before.candidates) > 1 else "the only candidate"
    search = f"Step {k + 1}: pivot {before.label((after.rows[k], after.cols[k]))}, {choice}"
    row = _move(before.row_labels()[k:], after.row_labels()[k], strategy.row_permutation)
    column = _move(
        before.column_labels()[k:], after.column_labels()[k], strategy.column_permutation
    )
    return Scene(before, after, search, f"{row}; {column}")


def verdict(missed: Sequence[str]) -> str:
    """Say what the pivots reveal, given the claims that they miss."""
    if not missed:
        return "These pivots give the rank profile matrix."
    held = [claim.replace("_", " ") for claim in CLAIMS if claim not in missed]
    if len(held) == 2:
        return "These pivots give both rank profiles, but not the rank profile matrix."
    if held:
        return f"These pivots give the {held[0]}, but not the {missed[0].replace('_', ' ')}."
    return "These pivots give neither rank profile."


def _move(remaining: list[str], line: str, permutation: str) -> str:
    passed = remaining[: remaining.index(line)]
    if not passed:
        return f"{line} stays"
    if permutation == "rotation":
        return f"{line} rotates ahead of {_listed(passed)}"
    return f"{line} swaps with {passed[0]}"


def _listed(items: list[str]) -> str:
    return ", ".join(items if len(items) <= _LONGEST_LIST else [*items[:2], "...", items[-1]])
