"""What each of Sage's methods computes, from one elimination."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from .._basics.strategy import DEFAULT_OPTIONS
from .._engines.cache import default_elimination
from .._engines.routes import eliminate
from .._engines.seam import Elimination, others
from .._forms import echelon, solving


class Call(NamedTuple):
    A: Any
    options: dict[str, Any]  # the arguments that differ from the defaults, by name
    proof: bool = True
    keeps: bool = False  # whether the elimination may be kept with A

    def elimination(self) -> Elimination:
        if self.keeps:
            return default_elimination(self.A, self.proof)
        return eliminate(self.A, DEFAULT_OPTIONS, self.proof)


class Answer(NamedTuple):
    value: Any
    elimination: Elimination | None = None  # of A, if it was eliminated in its own order
    pivots: Sequence[int] | None = None  # of `value`, if that is in reduced echelon form


def rank(call: Call) -> Answer:
    e = call.elimination()
    return Answer(e.rank, e)


def pivots(call: Call) -> Answer:
    e = call.elimination()
    return Answer(tuple(sorted(e.pivot_cols)), e)


def pivot_rows(call: Call) -> Answer:
    e = call.elimination()
    return Answer(tuple(sorted(e.pivot_rows)), e)


def rref(call: Call) -> Answer:
    return rref_from(call.elimination())


def rref_from(e: Elimination) -> Answer:
    form = echelon.echelon_form(e, "right", e.nrows, e.ncols, True)
    return Answer(form, e, sorted(e.pivot_cols))


def determinant(call: Call) -> Answer:
    e = call.elimination()
    return Answer(solving.determinant(e), e)


def inverse(call: Call) -> Answer:
    e = call.elimination()
    return Answer(solving.inverse(e), e)


def solve_right(call: Call) -> Answer:
    e = call.elimination()
    return Answer(solving.solve(e, call.options["B"], "right"), e)


def solve_left(call: Call) -> Answer:
    return Answer(solving.solve(call.elimination(), call.options["B"], "left"))


def right_kernel_matrix(call: Call) -> Answer:
    return _kernel(call, "right")


def left_kernel_matrix(call: Call) -> Answer:
    return _kernel(call, "left")


def _kernel(call: Call, side: Any) -> Answer:
    """The echelon basis is the pivot basis of the reversed lines, reversed both ways."""
    if call.options.get("basis") in ("pivot", "computed"):
        e = call.elimination()
        return Answer(echelon.kernel(e, side), e if side == "right" else None)
    on_right = side == "right"
    e = eliminate(call.A, DEFAULT_OPTIONS, call.proof, upside_down=not on_right, mirrored=on_right)
    taken, size = (e.pivot_cols, e.ncols) if on_right else (e.pivot_rows, e.nrows)
    leading = [size - 1 - line for line in reversed(others(taken, size))]
    return Answer(echelon.kernel(e, side, reverse=True), None, leading)


def is_over_field(A: Any) -> bool:
    ring = A.base_ring()
    return ring is not ZZ and bool(ring.is_field())
