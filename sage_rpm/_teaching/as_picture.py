"""Steps as pictures, and as the frames of an animation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .canvas import Canvas, Point, rectangle
from .notation import UNICODE
from .scenes import CANDIDATE, FILL, FINISHED, PIVOT, Board, Scene

WRITTEN_SIZE = 12  # up to this many rows and columns entries are written; beyond, they are dots
MOST_SCENES = 50  # in one picture: Sage refuses a figure much taller
CELL = 0.38  # inches
PATTERN_SIDE = 3.0
LETTER = 0.085  # the width that a character may take
LINE = 0.22
LEFT_MARGIN, TOP_MARGIN = 0.4, 0.25  # for the labels
ARROW = 0.6

INK = "#000000"
LABEL = "#555555"
GRID = "#bbbbbb"


class _Painter:
    """Draws the boards of one elimination, all at one size."""

    def __init__(self, scenes: Sequence[Scene]) -> None:
        boards = [board for scene in scenes for board in (scene.before, scene.after)]
        self._m, self._n = boards[0].matrix.dimensions()
        self.written = max(self._m, self._n) <= WRITTEN_SIZE
        if self.written:
            longest = max(len(str(entry)) for board in boards for entry in board.matrix.list())
            self._dx, self._dy = max(CELL, LETTER * longest + 0.16), CELL
        else:
            self._dx = self._dy = PATTERN_SIDE / max(self._m, self._n)
        self.width = LEFT_MARGIN + self._n * self._dx
        self.height = TOP_MARGIN + self._m * self._dy

    def draw(self, canvas: Canvas, board: Board, left: float, top: float) -> None:
        def at(i: float, j: float) -> Point:
            return left + LEFT_MARGIN + j * self._dx, top + TOP_MARGIN + i * self._dy

        m, n, done = self._m, self._n, board.done
        canvas.fill(rectangle(*at(0, 0), *at(done, n)), FILL[FINISHED])
        canvas.fill(rectangle(*at(0, 0), *at(m, done)), FILL[FINISHED])
        canvas.line(rectangle(*at(0, 0), *at(m, n)), GRID, 1)
        if done < min(m, n):
            canvas.line(rectangle(*at(done, done), *at(m, n)), LABEL, 1)
        nonzero = board.matrix.nonzero_positions()
        if not self.written:
            canvas.dots([at(i + 0.5, j + 0.5) for i, j in nonzero], LABEL, 0.5 * self._dx)
        half = max(0.44, 0.04 / self._dy)  # a mark stays visible on the smallest cells
        for role, width, style in ((CANDIDATE, 1.2, "--"), (PIVOT, 2.2, "-")):
            for i, j in nonzero:
                if board.role(i, j) == role:
                    x, y = at(i + 0.5, j + 0.5)
                    dx, dy = half * self._dx, half * self._dy
                    box = rectangle(x - dx, y - dy, x + dx, y + dy)
                    canvas.fill(box, FILL[role])
                    canvas.line(box, INK, width if self.written else width / 2, style)
        if self.written:
            for i in range(m):
                for j in range(n):
                    canvas.write(str(board.matrix[i, j]), at(i + 0.5, j + 0.5), INK, 10)
        stride = 1 if self.written else int(0.45 / self._dx) + 1
        rows, columns = board.row_labels(), board.column_labels()
        for i in range(0, m, stride):
            x, y = at(i + 0.5, 0)
            canvas.write(rows[i], (x - 0.06, y), LABEL, 9, "right")
        for j in range(0, n, stride):
            x, y = at(0, j + 0.5)
            canvas.write(columns[j], (x, y - 0.13), LABEL, 9)


class _Page:
    """A canvas that is filled from the top down."""

    def __init__(self, heading: str) -> None:
        self.canvas = Canvas()
        self.width = self.height = 0.0
        self.write(heading, bold=True)

    def write(self, words: str, bold: bool = False) -> None:
        if words:
            at, weight = (0, self.height + LINE / 2), "bold" if bold else "normal"
            self.canvas.write(words, at, INK, 9, "left", fontweight=weight)
            self.advance(_extent(words, bold), LINE)

    def advance(self, width: float, height: float) -> None:
        self.width, self.height = max(self.width, width), self.height + height

    def finish(self) -> Any:
        return self.canvas.finish(0, 0, self.width, self.height)


def _extent(words: str, bold: bool = False) -> float:
    return (0.08 if bold else 0.072) * len(words)


def render(heading: str, scenes: Sequence[Scene]) -> Any:
    """Return one ``Graphics`` with a line for each scene."""
    if len(scenes) > MOST_SCENES:
        raise ValueError(
            f"a picture holds at most {MOST_SCENES} steps, not {len(scenes)}; "
            "plot a slice, as in steps[:5].plot()"
        )
    page = _Page(heading)
    if not scenes:
        return page.finish()
    painter = _Painter(scenes)
    for scene in scenes:
        page.advance(0, 0.08)
        for words in UNICODE.lines(scene, painter.written):
            page.write(words)
        top = page.height
        painter.draw(page.canvas, scene.before, 0, top)
        middle = painter.width + ARROW / 2 + 0.05, top + (TOP_MARGIN + painter.height) / 2
        page.canvas.write("\N{RIGHTWARDS ARROW}", middle, INK, 20)
        painter.draw(page.canvas, scene.after, painter.width + ARROW, top)
        page.advance(2 * painter.width + ARROW, painter.height + 0.1)
        page.write(scene.verdict, bold=True)
    return page.finish()


def frames(heading: str, scenes: Sequence[Scene]) -> list[Any]:
    """Return pictures of one size, three to a scene: the search, the permutation, the update."""
    if not scenes:
        return [render(heading, scenes)]
    shots = []
    for scene in scenes:
        shots += [
            (", ".join([scene.search, *UNICODE.assuming(scene.assumptions)]), scene.before),
            (scene.moves, scene.moved()),
            (scene.verdict or "The entries below the pivot are eliminated", scene.after),
        ]
    painter = _Painter(scenes)
    width = max(painter.width, *(_extent(words) for words, _ in shots))
    pictures = []
    for words, board in shots:
        page = _Page(heading)
        page.write(words)
        painter.draw(page.canvas, board, 0, page.height)
        page.advance(width, painter.height + 0.05)
        pictures.append(page.finish())
    return pictures
