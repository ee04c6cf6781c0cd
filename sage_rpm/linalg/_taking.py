"""Deciding whether a call is ours, and answering it as Sage would."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.structure.element import Matrix, Vector

from .._basics.rings import fraction_field
from .._basics.spaces import default_space
from .._native.doors import is_thin
from .._native.interrupts import safe_points
from ._answers import Answer, Call, is_over_field
from ._arguments import options_of
from ._families import family_of
from ._manners import Manner, manner_of
from ._questions import Question


class Taken(NamedTuple):
    """A call that we will answer."""

    question: Question
    call: Call
    family: str
    manner: Manner

    def answer(self) -> Answer | None:
        """Return ``None`` if it turns out that only Sage can."""
        try:
            with safe_points:
                answer = self.question.answer(self.call)
                return answer._replace(value=self.manner.finish(answer, self.call.A))
        except ZeroDivisionError:
            if self.manner.singular is None:
                raise
            kind, arguments = self.manner.singular
            raise kind(*arguments) from None
        except ValueError:
            # Unchecked, Sage returns the solution of some of the equations.
            if self.call.options.get("check", True):
                raise
            return None


def has_default_class(A: Any) -> bool:
    """In another, Sage's results are of one class or the other as its path falls."""
    return A.parent() is default_space(A.base_ring(), A.nrows(), A.ncols(), A.is_sparse())


def is_large(sizes: tuple[int, int], *matrices: Any) -> bool:
    """Tell whether the shortest side reaches the first size or, with a thin matrix, the second."""
    shortest = min([side for A in matrices for side in A.dimensions()])
    if shortest >= max(sizes) or shortest < min(sizes):
        return shortest >= max(sizes)
    return shortest >= sizes[any(map(is_thin, matrices))]


def consider(
    question: Question, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any], least: Any
) -> Taken | None:
    """Return the call if it is ours. ``least(family, column)`` gives the sizes from which it is."""
    family, (nrows, ncols) = family_of(A), A.dimensions()
    if family is None or not is_large(least(family, question.column), A):
        return None
    if (question.is_square and nrows != ncols) or (question.needs_field and not is_over_field(A)):
        return None
    options = options_of(type(A), question.name, arguments, keywords, question.understood)
    if options is None or not has_default_class(A):
        return None
    if "B" in question.understood and not _fits(A, options.get("B"), question.name):
        return None
    call = Call(A, options)
    manner = manner_of(question, call, family)
    return None if manner is None else Taken(question, call, family, manner)


def _fits(A: Any, B: Any, name: str) -> bool:
    """Tell whether ``B`` is a right-hand side, not empty, that asks for no larger field."""
    side = 0 if name == "solve_right" else 1
    if isinstance(B, Matrix):
        fits = B.dimensions()[side] == A.dimensions()[side] and min(B.dimensions()) > 0
    else:
        fits = isinstance(B, Vector) and B.degree() == A.dimensions()[side]
    if not fits or B.base_ring() is A.base_ring():
        return fits
    ring = A.base_ring()
    return B.base_ring() is fraction_field(ring) or bool(ring.has_coerce_map_from(B.base_ring()))
