"""Steps at the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from .notation import ASCII
from .scenes import CANDIDATE, PIVOT, Board, Scene

LARGEST_BOARD = 20  # beyond this many rows or columns, as in Sage, the entries are left out
_WIDTH = 100
_MARKS = {PIVOT: "[{}]", CANDIDATE: "({})"}


def render(heading: str, scenes: Sequence[Scene]) -> str:
    """Return the scenes as text, under the heading if there is one."""
    return "\n\n".join(filter(None, [heading, *map(_scene, scenes)]))


def _scene(scene: Scene) -> str:
    in_full = max(scene.before.matrix.dimensions()) <= LARGEST_BOARD
    lines = ASCII.lines(scene, in_full)
    if in_full:
        lines += _joined(_board(scene.before), _board(scene.after))
    if scene.verdict:
        lines.append(scene.verdict)
    return "\n".join(line.rstrip() for line in lines)


def _joined(before: list[str], after: list[str]) -> list[str]:
    """Set two boards side by side, or one above the other if they are too wide."""
    width = len(before[0])
    if width + len(after[0]) + 7 > _WIDTH:
        return [*before, "  -->", *after]
    return [
        f"{left:{width}}  {'-->' if k == len(after) // 2 else '':3}  {right}"
        for k, (left, right) in enumerate(zip_longest(before, after, fillvalue=""))
    ]


def _board(board: Board) -> list[str]:
    """Return lines of one length. Rules set off what remains to be eliminated."""
    m, n = board.matrix.dimensions()
    grid = [[f"{label} " for label in board.column_labels()]]
    for i in range(m):
        marks = (_MARKS.get(board.role(i, j), " {} ") for j in range(n))
        grid.append([mark.format(board.matrix[i, j]) for j, mark in enumerate(marks)])
    width = max(len(cell) for cells in grid for cell in cells)
    labels = ["", *board.row_labels()]
    margin = max(map(len, labels)) + 2
    ruled = 0 < board.done < min(m, n)
    lines = []
    for label, cells in zip(labels, grid):
        padded = [cell.rjust(width) for cell in cells]
        if ruled:
            padded.insert(board.done, "|" if label else " ")
        lines.append(f"{label:>{margin}} {''.join(padded)}")
    if ruled:
        rule = "-" * (width * board.done) + "+" + "-" * (width * (n - board.done))
        lines.insert(board.done + 1, " " * (margin + 1) + rule)
    return lines
