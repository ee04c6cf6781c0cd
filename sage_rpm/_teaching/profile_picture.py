"""The picture of a rank profile matrix.

No meaning rests on hue alone: ranks differ in lightness and carry their numbers, and pivots are
solid or hollow.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import Any

from matplotlib.ticker import MaxNLocator

from .._basics.strategy import Position
from .canvas import Canvas, Point, rectangle

SIDE = 5.0  # inches: the longest that a side of the matrix gets
LARGEST_CELL = 0.6
NUMBERED_SIZE = 16  # up to this many rows and columns, each cell shows its rank
STAIRCASES = 10  # the most that a larger matrix gets

INK = "#000000"
FAINT = "#a6a6a6"
STAIR = "#27567d"
OUTLINE = "#b34700"


def staircase(pivots: Sequence[Position], rank: int) -> list[Position]:
    """Return the minimal cells at which a leading submatrix of that rank ends, top first."""
    corners = []
    leftmost: list[int] = []  # a max-heap of the `rank` least columns among the pivots so far
    for i, j in sorted(pivots):
        heapq.heappush(leftmost, -j)
        dropped = -heapq.heappop(leftmost) if len(leftmost) > rank else None
        if len(leftmost) == rank and dropped != j:
            corners.append((i, -leftmost[0]))
    return corners


def _round_numbers(top: int, count: int) -> list[int]:
    """Return about ``count`` evenly spaced round numbers in ``0..top``."""
    locator = MaxNLocator(max(count, 1), integer=True, steps=[1, 2, 5, 10])
    return [int(value) for value in locator.tick_values(0, max(top, 1)) if 0 <= value <= top]


def _shade(depth: float) -> str:
    """Return a blue from near white (0) to the darkest that black text stands out on (1)."""
    ends = ((226, 110), (238, 165), (248, 212))
    return "#" + "".join(f"{round(light + (dark - light) * depth):02x}" for light, dark in ends)


class ProfilePicture:
    """The pivots of a matrix of that ``shape``, with the ``leading`` submatrix outlined."""

    def __init__(
        self, pivots: Sequence[Position], shape: Position, leading: Position | None, start: int
    ) -> None:
        self._start = start  # the label of the first row and column
        self._pivots = sorted(pivots)
        self._leading = leading
        self._m, self._n = shape
        nrows, ncols = leading or shape
        self._inside = [(i, j) for i, j in self._pivots if i < nrows and j < ncols]
        self._outside = [(i, j) for i, j in self._pivots if i >= nrows or j >= ncols]
        self._numbered = max(shape) <= NUMBERED_SIZE
        cell = min(LARGEST_CELL, SIDE / max(*shape, 1))
        # A long thin matrix is stretched, or it would be a line.
        self._dy, self._dx = (
            cell if self._numbered else max(cell, SIDE / 3 / max(size, 1)) for size in shape
        )
        self._width, self._height = self._corner(*shape)
        self._canvas = Canvas()

    def draw(self) -> Any:
        """Return the picture as a ``Graphics``."""
        self._draw_staircases()
        self._canvas.line(rectangle(0, 0, self._width, self._height), INK, 0.8)
        if self._leading is not None:
            outline = rectangle(0, 0, *self._corner(*self._leading))
            self._canvas.line(outline, "white", 5)
            self._canvas.line(outline, OUTLINE, 3)
        self._draw_pivots()
        if self._numbered:
            self._draw_ranks()
        left = self._draw_margins()
        bottom = self._draw_caption(left)
        right = self._width + (0.1 if self._numbered else 0.9)
        return self._canvas.finish(left, -0.75, max(right, left + 3.9), bottom)

    def _corner(self, i: float, j: float) -> Point:
        return j * self._dx, i * self._dy

    def _centre(self, i: int, j: int) -> Point:
        return self._corner(i + 0.5, j + 0.5)

    def _draw_staircases(self) -> None:
        rank = len(self._pivots)
        levels = _round_numbers(rank, NUMBERED_SIZE if self._numbered else STAIRCASES)[1:]
        last_label = -1.0
        for level in levels:
            corners = staircase(self._pivots, level)
            path, column = [], self._n
            for i, j in corners:
                path += [self._corner(i, column), self._corner(i, j)]
                column = j
            path.append(self._corner(self._m, column))
            self._canvas.fill([*path, (self._width, self._height)], _shade(level / levels[-1]))
            self._canvas.line(path, STAIR, 1.2 if self._numbered else 0.7)
            x, y = path[0]
            if not self._numbered and y - last_label > 0.15:
                self._canvas.write(f"rank {level}", (x + 0.07, y), STAIR, 9, "left")
                last_label = y

    def _draw_pivots(self) -> None:
        cell = min(self._dx, self._dy)
        least = min(0.1, max(0.02, 1 / (len(self._pivots) + 1) ** 0.5))
        diameter = 0.76 * cell if self._numbered else min(0.16, max(0.72 * cell, least))
        outside = [self._centre(*pivot) for pivot in self._outside]
        self._canvas.dots(outside, INK, diameter)
        self._canvas.dots(outside, "white", diameter - min(0.045, 0.35 * diameter))
        self._canvas.dots([self._centre(*pivot) for pivot in self._inside], INK, diameter)

    def _draw_ranks(self) -> None:
        size = round(min(13, 4 + 16 * self._dx))
        for i in range(self._m):
            for j in range(self._n):
                rank = sum(row <= i and column <= j for row, column in self._pivots)
                color = "white" if (i, j) in self._inside else INK if rank else FAINT
                self._canvas.write(str(rank), self._centre(i, j), color, size)

    def _draw_margins(self) -> float:
        """Draw the profiles and the indices, and return the left edge of the picture."""
        canvas = self._canvas
        for pivots, color, depth in ((self._outside, FAINT, 0.07), (self._inside, INK, 0.14)):
            if pivots:
                rows, columns = zip(*pivots)
                canvas.fill(_comb(rows, self._dy, depth), color)
                canvas.fill([(y, x) for x, y in _comb(columns, self._dx, depth)], color)
        for i in self._indices(self._m, self._height):
            canvas.write(str(i + self._start), (-0.27, self._centre(i, 0)[1]), INK, 9, "right")
        for j in self._indices(self._n, self._width):
            canvas.write(str(j + self._start), (self._centre(0, j)[0], -0.33), INK, 9)
        x = -0.5 - 0.08 * len(str(self._m + self._start))
        canvas.write("row rank profile", (x, max(self._height / 2, 0.55)), INK, 10, rotation=90)
        canvas.write("column rank profile", (max(self._width / 2, 0.7), -0.58), INK, 10)
        return x - 0.15

    def _indices(self, count: int, length: float) -> Sequence[int]:
        """Return the lines to label: all, or the first and those whose labels are round."""
        if self._numbered:
            return range(count)
        ticks = _round_numbers(count - 1, round(1.3 * length))
        if len(ticks) < 2:
            return ticks
        step = ticks[1]
        return [0, *(k for k in range(-self._start % step, count, step) if 2 * k >= step)]

    def _draw_caption(self, left: float) -> float:
        """Say what the marks mean, and return the bottom edge of the picture."""
        marks = "Numbers" if self._numbered else "Shades"
        lines = [
            (f"Discs: the pivots. {self._m} x {self._n}, rank {len(self._pivots)}.", INK),
            (f"{marks}: rank of the leading submatrix up to there.", INK),
            ("Bars: the rows and the columns that hold a pivot.", INK),
        ]
        if self._leading is not None:
            nrows, ncols = self._leading
            outlined = f"Outlined: {nrows} x {ncols}, rank {len(self._inside)}"
            lines.append((f"{outlined}; its pivots and bars are black.", OUTLINE))
        y = max(self._height, 1.1) + 0.08
        for words, color in lines:
            y += 0.19
            self._canvas.write(words, (left + 0.08, y), color, 9, "left")
        return y + 0.12


def _comb(indices: Sequence[int], cell: float, depth: float) -> list[Point]:
    """Return one polygon in the left margin, with a tooth beside each of these rows."""
    base, half = -0.07, max(0.4 * cell if cell > 0.1 else 0.5 * cell, 0.004)
    outline = []
    for index in sorted(indices):
        top, bottom = (index + 0.5) * cell - half, (index + 0.5) * cell + half
        outline += [(base, top), (base - depth, top), (base - depth, bottom), (base, bottom)]
    return outline
