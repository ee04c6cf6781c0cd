"""Drawing on Sage's ``Graphics``, in inches from the top left corner.

Importing this module loads Sage's plotting, so it is imported only when a picture is asked for.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

Point = tuple[float, float]

POINTS_PER_INCH = 72


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    """Return the closed outline of a rectangle."""
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def _flipped(points: Iterable[Point]) -> list[Point]:
    return [(x, -y) for x, y in points]


class Canvas:
    """A picture in the making. What is drawn later lies on top."""

    def __init__(self) -> None:
        self._graphics = Graphics()

    def _add(self, make: Any, *args: Any, **options: Any) -> None:
        for primitive in make(*args, zorder=len(self._graphics) + 1, **options):
            self._graphics.add_primitive(primitive)

    def fill(self, outline: Iterable[Point], color: str) -> None:
        """Fill a polygon."""
        self._add(polygon2d, _flipped(outline), color=color, thickness=0)

    def line(self, path: Iterable[Point], color: str, width: float, style: str = "-") -> None:
        """Draw a path, ``width`` points wide."""
        self._add(line2d, _flipped(path), color=color, thickness=width, linestyle=style)

    def dots(self, centres: list[Point], color: str, diameter: float) -> None:
        """Draw discs, ``diameter`` inches across."""
        if centres:
            size = max(1, round((diameter * POINTS_PER_INCH) ** 2))
            self._add(point2d, _flipped(centres), color=color, size=size)

    def write(
        self, words: str, at: Point, color: str, size: int, align: str = "center", **options: Any
    ) -> None:
        """Write text of ``size`` points, centred vertically on ``at``."""
        options.update(color=color, fontsize=size, horizontal_alignment=align)
        self._add(text, words, (at[0], -at[1]), **options)

    def finish(self, left: float, top: float, right: float, bottom: float) -> Graphics:
        """Return the picture of that window, at its true size."""
        # A white sheet gives all pictures of one window the same size, as an animation needs.
        sheet = polygon2d(
            _flipped(rectangle(left, top, right, bottom)),
            color="white",
            zorder=0,
            axes=False,
            aspect_ratio=1,
            figsize=(1.04 * (right - left) + 0.3, 1.04 * (bottom - top) + 0.3),
        )
        return sheet + self._graphics
