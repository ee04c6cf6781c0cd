"""Pivoting strategies: their names, how they choose and move a pivot, and what they reveal."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

from sage.structure.proof.proof import get_flag

Position = tuple[int, int]

# The pivot is the non-zero entry (i, j) of the remaining matrix with the least key.
# cpp/include/rpm/pluq.hpp gives the core the same keys.
PIVOT_KEYS: dict[str, Callable[[Position], tuple[int, ...]]] = {
    "lexicographic": lambda p: p,
    "reverse_lexicographic": lambda p: (p[1], p[0]),
    "product": lambda p: (max(p), *p),
    "row": lambda p: (p[0], -p[1]),
    "column": lambda p: (p[1], -p[0]),
}

SEARCHES = tuple(PIVOT_KEYS)
PERMUTATIONS = ("rotation", "transposition")
ALGORITHMS = ("auto", "slab", "tile", "crout", "left_looking", "right_looking")

ROW_PROFILE = "row_rank_profile"
COLUMN_PROFILE = "column_rank_profile"
PROFILE_MATRIX = "rank_profile_matrix"
CLAIMS = (ROW_PROFILE, COLUMN_PROFILE, PROFILE_MATRIX)

# The algorithms that need rotations, with the searches that each takes. The others take anything.
_SEARCHES_OF = {
    "slab": ("lexicographic", "reverse_lexicographic"),
    "tile": ("product",),
    "crout": ("lexicographic", "reverse_lexicographic"),
    "left_looking": ("product",),
}


class Strategy(NamedTuple):
    """How a pivot is found, and how its row and its column reach the diagonal."""

    search: str = "lexicographic"
    row_permutation: str = "rotation"
    column_permutation: str = "rotation"

    def reveals(self) -> tuple[str, ...]:
        """Return the claims that hold for every matrix and every choice among the candidates."""
        rows_rotate = self.row_permutation == "rotation"
        columns_rotate = self.column_permutation == "rotation"
        row_profile, column_profile = {
            "lexicographic": (True, columns_rotate),
            "reverse_lexicographic": (rows_rotate, True),
            "product": (rows_rotate, columns_rotate),
            "row": (True, False),
            "column": (False, True),
        }[self.search]
        holds = (row_profile, column_profile, row_profile and column_profile)
        return tuple(claim for claim, held in zip(CLAIMS, holds) if held)

    def preserves(self) -> tuple[str, ...]:
        """Return whose order is kept among the non-pivots."""
        moves = {"rows": self.row_permutation, "columns": self.column_permutation}
        return tuple(lines for lines, move in moves.items() if move == "rotation")


class Options(NamedTuple):
    """The checked keywords of ``pluq``, in the order of the core's arguments."""

    search: str = "lexicographic"
    row_permutation: str = "rotation"
    column_permutation: str = "rotation"
    algorithm: str = "auto"
    threshold: int = 0  # 0 is the tuned value

    @property
    def strategy(self) -> Strategy:
        return Strategy(self.search, self.row_permutation, self.column_permutation)


STRATEGIES = tuple(Strategy(*names) for names in product(SEARCHES, PERMUTATIONS, PERMUTATIONS))
DEFAULT_OPTIONS = Options()
_DEFAULT_KEYWORDS = (None, "rotation", "rotation", "auto", None)


def check_choice(keyword: str, value: Any, valid: Sequence[str]) -> str:
    """Return ``value``, or raise a ``ValueError`` that lists what is valid."""
    if not isinstance(value, str) or value not in valid:
        raise ValueError(f"{keyword} must be one of {', '.join(map(repr, valid))}, not {value!r}")
    return str(value)


def check_strategy(
    search: Any = None, row_permutation: Any = "rotation", column_permutation: Any = "rotation"
) -> Strategy:
    """Return the strategy of these names; ``search=None`` is lexicographic."""
    return Strategy(
        check_choice("search", "lexicographic" if search is None else search, SEARCHES),
        check_choice("row_permutation", row_permutation, PERMUTATIONS),
        check_choice("column_permutation", column_permutation, PERMUTATIONS),
    )


def check_options(
    search: Any, row_permutation: Any, column_permutation: Any, algorithm: Any, threshold: Any
) -> Options:
    """Return the options that the keywords of ``pluq`` stand for."""
    if (search, row_permutation, column_permutation, algorithm, threshold) == _DEFAULT_KEYWORDS:
        return DEFAULT_OPTIONS
    algorithm = check_choice("algorithm", algorithm, ALGORITHMS)
    if search is None and algorithm == "tile":
        search = "product"
    strategy = check_strategy(search, row_permutation, column_permutation)
    if algorithm in _SEARCHES_OF and strategy not in map(Strategy, _SEARCHES_OF[algorithm]):
        offered = "; ".join(
            f"{name!r} takes search={' or '.join(map(repr, searches))} with rotations"
            for name, searches in _SEARCHES_OF.items()
        )
        raise ValueError(
            f"algorithm={algorithm!r} is not offered with {describe(strategy)}: {offered}; "
            "'auto' and 'right_looking' take every strategy"
        )
    return Options(*strategy, algorithm, _check_threshold(threshold))


def check_proof(proof: Any) -> bool:
    """Return whether a proof is wanted; ``None`` follows Sage's ``proof.linear_algebra()``."""
    if proof is None:
        return bool(get_flag(None, "linear_algebra"))
    if proof not in (True, False):
        raise ValueError(f"proof must be one of None, True, False, not {proof!r}")
    return bool(proof)


def _check_threshold(threshold: Any) -> int:
    if threshold is None:
        return 0
    try:
        size = operator.index(threshold)
    except TypeError:
        size = 0
    if size < 1:
        raise ValueError(f"threshold must be None or an integer of at least 1, not {threshold!r}")
    return min(size, sys.maxsize)


def describe(strategy: Strategy) -> str:
    """Return the strategy in words."""
    search, rows, columns = strategy
    moves = f"{rows}s" if rows == columns else f"row {rows}s and column {columns}s"
    return f"{search.replace('_', ' ')} search with {moves}"


def candidates(positions: Iterable[Position], search: str) -> list[Position]:
    """Return, sorted, those of the positions that are minimal for the preorder ``search``."""
    ordered = sorted(positions)
    if not ordered:
        return []
    if search == "product":
        staircase = ordered[:1]
        for position in ordered:
            if position[1] < staircase[-1][1]:
                staircase.append(position)
        return staircase
    best = min(ordered, key=PIVOT_KEYS[search])
    if search == "row":
        return [position for position in ordered if position[0] == best[0]]
    if search == "column":
        return [position for position in ordered if position[1] == best[1]]
    return [best]


def arrangement(pivots: Sequence[int], size: int, permutation: str) -> list[int]:
    """Return ``range(size)`` as it stands once ``pivots`` have been moved to the front in turn."""
    if permutation == "rotation":
        moved = set(pivots)
        return [*pivots, *(line for line in range(size) if line not in moved)]
    lines = list(range(size))
    displaced: dict[int, int] = {}
    for k, pivot in enumerate(pivots):
        place = displaced.get(pivot, pivot)
        displaced[lines[k]] = place
        lines[k], lines[place] = pivot, lines[k]
    return lines


def sign(permutation: Sequence[int]) -> int:
    """Return the sign of a permutation of ``0, 1, 2, ...``."""
    image, result = list(permutation), 1
    for k in range(len(image)):
        while (target := image[k]) != k:
            image[k], image[target], result = image[target], target, -result
    return result
