"""The Bruhat decomposition for either Borel subgroup, and the permutation that names its cell."""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from .._basics.rings import field_of
from .._basics.strategy import DEFAULT_OPTIONS, check_choice
from .._engines.routes import eliminate
from .._engines.seam import Elimination
from .._native import core
from .._native.interrupts import safe_points
from . import factors


def decomposition(A: Any, borel: Any) -> tuple[Any, Any, Any]:
    """Return ``V``, ``P`` and ``U``."""
    upper = _is_upper(borel)
    return factors.leu(_eliminate_reversed(A, upper), upside_down=upper, mirrored=not upper)


def permutation(A: Any, borel: Any) -> Any:
    """Return the ``Permutation`` whose matrix is ``P``."""
    from sage.combinat.permutation import Permutation

    upper = _is_upper(borel)
    field_of(A)
    size = A.nrows()
    if size != A.ncols():
        raise _not_invertible(f"is {size} x {A.ncols()}")
    if A.is_sparse() and core.stored_entries(A) < size:  # spares a pass over its empty lines
        raise _not_invertible("has a row of zeros")
    e = _eliminate_reversed(A, upper)
    if e.rank < size:
        raise _not_invertible(f"is {size} x {size} of rank {e.rank}")
    rows, cols = factors.ones(e, upside_down=upper, mirrored=not upper)
    with safe_points:
        return Permutation([Integer(i + 1) for _, i in sorted(zip(cols, rows))])


def _is_upper(borel: Any) -> bool:
    return check_choice("borel", borel, ("upper", "lower")) == "upper"


def _not_invertible(reason: str) -> ValueError:
    return ValueError(
        f"bruhat_permutation() needs an invertible matrix, but this one {reason}; "
        "bruhat() takes any matrix"
    )


def _eliminate_reversed(A: Any, upper: bool) -> Elimination:
    """Eliminate ``A`` with its rows reversed, or for the lower subgroup with its columns."""
    return eliminate(A, DEFAULT_OPTIONS, upside_down=upper, mirrored=not upper)
