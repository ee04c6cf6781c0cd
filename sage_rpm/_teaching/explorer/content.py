"""All that the explorer can show of a matrix, as the data of its page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._basics.interrupts import at_safe_points
from ..._basics.strategy import PROFILE_MATRIX, STRATEGIES, Strategy
from ..._methods import pluq
from ..._pluq import PLUQ
from ..assumptions import has_variables
from ..notation import UNICODE
from ..scenes import Board, Scene, verdict
from ..steps import record

_SEARCHES = {
    "lexicographic": "the leftmost non-zero entry of the first non-zero row",
    "reverse_lexicographic": "the topmost non-zero entry of the first non-zero column",
    "product": "a non-zero entry with only zeros in the rectangle above it and to its left",
    "row": "any non-zero entry of the first non-zero row, here the rightmost",
    "column": "any non-zero entry of the first non-zero column, here the lowest",
}


class _Texts:
    """The entries as text. The boards repeat them, so each is stored once and known by a number."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def of(self, matrix: Any) -> list[list[int]]:
        numbers, (m, n) = self.numbers, matrix.dimensions()
        return [
            [numbers.setdefault(str(matrix[i, j]), len(numbers)) for j in range(n)]
            for i in range(m)
        ]


@at_safe_points
def content(A: Any, start: int) -> dict[str, Any]:
    """Return what ``page.js`` reads. Positions start at 0, and all that is shown is text."""
    F, texts, (m, n) = pluq(A), _Texts(), A.dimensions()
    whole = Board(A, range(m), range(n), 0, start=start)
    ring = " ".join(repr(A.base_ring()).split())
    strategies = {
        " ".join(strategy): _elimination(strategy, record(A, strategy, None, start), F, texts)
        for strategy in STRATEGIES
    }
    finders = sum(each["found"] for each in strategies.values())
    return {
        "subject": f"{m} x {n} matrix of rank {F.rank()} over {ring}",
        "generic": has_variables(A.base_ring()),
        "rows": whole.row_labels(),
        "columns": whole.column_labels(),
        "A": texts.of(A),
        "R": texts.of(F.pivoting_matrix()),
        "ones": F.pivots(),
        "leading": [[_leading(F, whole, i, j) for j in range(n)] for i in range(m)],
        "strategies": strategies,
        "tally": f"On this matrix, {finders} of the {len(strategies)} strategies find R.",
        "texts": list(texts.numbers),
    }


def _leading(F: PLUQ, whole: Board, i: int, j: int) -> dict[str, Any]:
    """Return the facts about the leading submatrix whose last cell is ``(i, j)``."""
    rows, columns = F.row_rank_profile(i + 1, j + 1), F.column_rank_profile(i + 1, j + 1)

    def listed(labels: list[str], profile: Sequence[int]) -> str:
        return ", ".join(labels[line] for line in profile) or "empty"

    return {
        "rows": rows,
        "columns": columns,
        "facts": {
            "shape": f"{i + 1} \N{MULTIPLICATION SIGN} {j + 1}, up to {whole.label((i, j))}",
            "rank": str(F.rank(i + 1, j + 1)),
            "row-profile": listed(whole.row_labels(), rows),
            "column-profile": listed(whole.column_labels(), columns),
        },
    }


def _elimination(
    strategy: Strategy, scenes: Sequence[Scene], F: PLUQ, texts: _Texts
) -> dict[str, Any]:
    ones, claims = set(F.pivots()), strategy.reveals()
    pivots = [scene.after.pivot for scene in scenes]
    promise = PROFILE_MATRIX if PROFILE_MATRIX in claims else claims[0] if claims else "rank"
    return {
        "rule": f"The pivot is {_SEARCHES[strategy.search]}.",
        "guarantee": f"On every matrix, this strategy gives the {promise.replace('_', ' ')}.",
        "verdict": scenes[-1].verdict if scenes else verdict([]),
        "found": set(pivots) == ones,
        "steps": [
            {
                "pivot": scene.after.pivot,
                "right": scene.after.pivot in ones,
                "lines": UNICODE.lines(scene),
                "before": _board(scene.before, texts),
                "after": _board(scene.after, texts),
            }
            for scene in scenes
        ],
    }


def _board(board: Board, texts: _Texts) -> dict[str, Any]:
    m, n = board.matrix.dimensions()
    return {
        "rows": board.row_labels(),
        "columns": board.column_labels(),
        "entries": texts.of(board.matrix),
        "roles": ["".join(board.role(i, j)[0] for j in range(n)) for i in range(m)],
        "done": board.done,
    }
