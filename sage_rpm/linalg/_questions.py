"""The methods of Sage's that we can answer, and what each needs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from . import _answers as answers
from ._answers import Answer, Call


class Question(NamedTuple):
    name: str  # of Sage's method
    column: str  # of the table of sizes
    answer: Callable[[Call], Answer]
    # The arguments that we understand, with their values, or with None for any.
    understood: Mapping[str, tuple[Any, ...] | None] = {}
    is_square: bool = False
    needs_field: bool = False


_FLAG = None, True, False
_PROOF = {"proof": _FLAG}
_SYSTEM = {"B": None, "check": (True, False), "extend": (True,)}
# The general method takes these through **kwds, so its signature does not show their defaults.
_KERNEL = {
    "basis": (None, "default", "echelon", "pivot", "computed"),
    "algorithm": (None, "default"),
}

QUESTIONS = {
    question.name: question
    for question in (
        Question("rank", "rank", answers.rank),
        Question("pivots", "pivots", answers.pivots),
        Question("pivot_rows", "pivots", answers.pivot_rows),
        Question("rref", "rref", answers.rref),
        Question("echelon_form", "rref", answers.rref, _PROOF, needs_field=True),
        Question("echelonize", "rref", answers.rref, _PROOF, needs_field=True),
        Question(
            "right_kernel_matrix", "kernel", answers.right_kernel_matrix, _KERNEL, needs_field=True
        ),
        Question(
            "left_kernel_matrix", "kernel", answers.left_kernel_matrix, _KERNEL, needs_field=True
        ),
        Question("solve_right", "solve", answers.solve_right, _SYSTEM),
        Question("solve_left", "solve", answers.solve_left, _SYSTEM),
        Question("determinant", "determinant", answers.determinant, _PROOF, is_square=True),
        Question("inverse", "inverse", answers.inverse, is_square=True),
        Question("__invert__", "inverse", answers.inverse, is_square=True),
    )
}
