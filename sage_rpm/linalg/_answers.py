"""What each of Sage's methods computes, from one elimination."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from .._basics.strategy import DEFAULT_OPTIONS
from .._engines.cache import profile_elimination
from .._engines.routes import chooses_pivots, eliminate, eliminate_unordered
from .._engines.seam import Elimination, others
from .._engines.unordered import Profile, SparseSystem
from .._forms import echelon, solving
from .._native import core


class Call(NamedTuple):
    A: Any
    options: dict[str, Any]  # the arguments that differ from the defaults, by name
    proof: bool = True
    keeps: bool = False  # whether the elimination may be kept with A

    def elimination(self, profile: Profile = None) -> Elimination:
        """Return one that reveals the rank, and that rank profile at least."""
        if self.keeps:
            return profile_elimination(self.A, profile, self.proof)
        if chooses_pivots(self.A):
            return eliminate_unordered(self.A, profile, self.proof)
        return eliminate(self.A, DEFAULT_OPTIONS, self.proof)


class Known(NamedTuple):
    """What an elimination that chose its pivots shows. A profile that it does not is empty."""

    rank: int
    pivot_cols: Sequence[int] = ()
    pivot_rows: Sequence[int] = ()


class Answer(NamedTuple):
    value: Any
    # Of A, unless its lines were reversed. Only for a sparse matrix may it be a `Known`.
    elimination: Any = None
    pivots: Sequence[int] | None = None  # of `value`, if that is in reduced echelon form


def _shown(e: Elimination, profile: Profile) -> Elimination | Known:
    """For a sparse matrix it depends on the question alone, so that a probe sees the same."""
    if not e.parent.is_sparse():
        return e
    return Known(
        e.rank,
        e.pivot_cols if profile == "columns" else (),
        e.pivot_rows if profile == "rows" else (),
    )


def _is_modn_sparse(A: Any) -> bool:
    return type(A).__name__ == "Matrix_modn_sparse"


def rank(call: Call) -> Answer:
    # As a method it must leave the pivots in the cache, but for the classes that rank by LinBox.
    is_alone = call.keeps or call.A.base_ring() is ZZ or _is_modn_sparse(call.A)
    profile: Profile = None if is_alone else "columns"
    e = call.elimination(profile)
    return Answer(e.rank, _shown(e, profile))


def pivots(call: Call) -> Answer:
    e = call.elimination("columns")
    return Answer(tuple(sorted(e.pivot_cols)), _shown(e, "columns"))


def pivot_rows(call: Call) -> Answer:
    e = call.elimination("rows")
    return Answer(tuple(sorted(e.pivot_rows)), _shown(e, "rows"))


def rref(call: Call) -> Answer:
    return rref_from(_for_answers(call, "columns"))


def _for_answers(call: Call, profile: Profile) -> Elimination:
    """The factors of a sparse matrix in its own order are dear, even if its pivots are kept."""
    return (call._replace(keeps=False) if chooses_pivots(call.A) else call).elimination(profile)


def rref_from(e: Elimination) -> Answer:
    form = echelon.echelon_form(e, "right", e.nrows, e.ncols, True)
    return Answer(form, _shown(e, "columns"), sorted(e.pivot_cols))


def determinant(call: Call) -> Answer:
    if chooses_pivots(call.A):
        return Answer(call.A.base_ring()(core.load_sparse(call.A).determinant()))
    e = call.elimination()
    return Answer(solving.determinant(e), None if call.A.is_sparse() else e)


def inverse(call: Call) -> Answer:
    e = _for_answers(call, None)
    return Answer(solving.inverse(e), _shown(e, "columns"))  # every column has a pivot


def _system(call: Call) -> Elimination:
    return SparseSystem(call.A, call.proof) if chooses_pivots(call.A) else call.elimination()


def solve_right(call: Call) -> Answer:
    e = _system(call)
    solution = solving.solve(e, call.options["B"], "right")
    return Answer(solution, _shown(e, "columns"))


def solve_left(call: Call) -> Answer:
    return Answer(solving.solve(_system(call), call.options["B"], "left"))


def right_kernel_matrix(call: Call) -> Answer:
    return _kernel(call, "right")


def left_kernel_matrix(call: Call) -> Answer:
    return _kernel(call, "left")


def _kernel(call: Call, side: Any) -> Answer:
    """The echelon basis is the pivot basis of the reversed lines, reversed both ways."""
    on_right = side == "right"
    profile: Profile = "columns" if on_right else "rows"
    if call.options.get("basis") in ("pivot", "computed"):
        e = _for_answers(call, profile)
        return Answer(echelon.kernel(e, side), _shown(e, profile) if on_right else None)
    if chooses_pivots(call.A):
        e = eliminate_unordered(call.A, profile, call.proof, backwards=True)
    else:
        e = eliminate(call.A, DEFAULT_OPTIONS, call.proof, not on_right, on_right)
    taken, size = (e.pivot_cols, e.ncols) if on_right else (e.pivot_rows, e.nrows)
    leading = [size - 1 - line for line in reversed(others(taken, size))]
    return Answer(echelon.kernel(e, side, reverse=True), None, leading)


def is_over_field(A: Any) -> bool:
    ring = A.base_ring()
    return ring is not ZZ and bool(ring.is_field())
