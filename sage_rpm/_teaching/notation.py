"""How a textbook writes row operations and assumptions, in each medium."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sage.misc.latex import latex

from .scenes import Operation, Scene


def _plain_factor(c: Any) -> str:
    written = str(c)
    return written if re.fullmatch(r"[\w^*]+", written) else f"({written})"


def _latex_factor(c: Any) -> str:
    written = outside = str(latex(c))
    while (shorter := re.sub(r"\{[^{}]*\}", "", outside)) != outside:
        outside = shorter
    return rf"\left({written}\right)" if re.search("[-+]", outside) else written


class Notation(NamedTuple):
    """The signs of one medium. Those with braces are templates."""

    becomes: str
    minus: str
    times: str
    nonzero: str = "{} != 0"
    row: str = "r{}"
    words: str = "{}"
    element: Callable[[Any], str] = str
    factor: Callable[[Any], str] = _plain_factor  # in parentheses, if a product needs them

    def operation(self, operation: Operation, start: int) -> str:
        """Return one operation, as in ``r2 <- r2 + 3*r0``."""
        i, c, k = operation
        target, source, sign = self.row.format(i + start), self.row.format(k + start), self.minus
        if str(c).startswith("-"):
            c, sign = -c, "+"
        multiple = source if c == 1 else f"{self.factor(c)}{self.times}{source}"
        return f"{target} {self.becomes} {target} {sign} {multiple}"

    def assuming(self, assumptions: Sequence[Any]) -> list[str]:
        """Return a line that states the assumptions, if there are any."""
        conditions = [self.nonzero.format(self.element(x)) for x in assumptions]
        joined = self.words.format(" and ").join(conditions)
        return [self.words.format("assuming ") + joined] if conditions else []

    def lines(self, scene: Scene, in_full: bool = True) -> list[str]:
        """Return what is said ahead of a scene's boards. Operations may be only counted."""
        if in_full or len(scene.operations) < 2:
            operations = [self.operation(each, scene.before.start) for each in scene.operations]
        else:
            operations = [self.words.format(f"{len(scene.operations)} row operations")]
        search, moves = self.words.format(scene.search), self.words.format(scene.moves)
        return [search, *self.assuming(scene.assumptions), moves, *operations]


ASCII = Notation("<-", "-", "*")
UNICODE = Notation(
    "\N{LEFTWARDS ARROW}", "\N{MINUS SIGN}", "\N{MIDDLE DOT}", "{} \N{NOT EQUAL TO} 0"
)
LATEX = Notation(
    becomes=r"\leftarrow",
    minus="-",
    times=r" \cdot ",
    nonzero=r"{} \neq 0",
    row=r"\mathrm{{r}}{}",
    words=r"\text{{{}}}",
    element=lambda x: str(latex(x)),
    factor=_latex_factor,
)
