"""The saved form of a ``PLUQ``."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.rings import fraction_field
from .._basics.strategy import Options
from .._engines.dense import DenseElimination
from .._engines.plain import PlainElimination
from .._engines.seam import Elimination, Factors
from .._native import core
from . import portable

# Raise it with any change to the state, and keep reading the older ones.
FORMAT_VERSION = 1


def to_state(e: Elimination) -> dict[str, Any]:
    field = portable.describe(e.field)
    factors = e.factors()
    packed = factors.packed.to_sage(MatrixSpace(e.field, len(factors.rows), len(factors.cols)))
    return {
        "version": FORMAT_VERSION,
        "ring": portable.describe(e.parent.base_ring()),
        "field": field,
        "shape": (e.nrows, e.ncols),
        "sparse": bool(e.parent.is_sparse()),
        "options": tuple(e.options),
        "rank": e.rank,
        "rows": tuple(factors.rows),
        "cols": tuple(factors.cols),
        "packed": [portable.encode(field, x) for x in packed.list()],
    }


def from_state(state: dict[str, Any]) -> Elimination:
    if state["version"] != FORMAT_VERSION:
        raise ValueError(
            f"this PLUQ was saved in format {state['version']}, but this sage_rpm reads only "
            f"format {FORMAT_VERSION}; upgrade sage_rpm"
        )
    ring = portable.build(state["ring"])
    field = fraction_field(ring)
    rows, cols = state["rows"], state["cols"]
    entries = [portable.decode(state["field"], field, x) for x in state["packed"]]
    engine = DenseElimination if core.supports(field) else PlainElimination
    packed = engine.read(MatrixSpace(field, len(rows), len(cols))(entries))
    parent = MatrixSpace(ring, *state["shape"], sparse=state["sparse"])
    pivots = state["rank"], rows, cols
    return engine(parent, Options(*state["options"]), pivots, None, Factors(packed, rows, cols))
