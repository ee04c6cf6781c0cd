"""Reading format 1, which holds a Python object for each entry of the dense packed factors."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.rings import fraction_field
from .._engines.routes import restore, route_for
from .._engines.seam import Elimination, Saved
from . import elements, rings
from .checks import check_options, check_pivots, check_space


def from_state(state: dict[str, Any]) -> Elimination:
    parent = check_space(rings.build(state["ring"]), state)
    field = fraction_field(parent.base_ring())
    if rings.build(state["field"]) != field:
        raise ValueError("its factors are over another field than its matrix")
    rank, rows, cols = pivots = state["rank"], state["rows"], state["cols"]
    check_pivots(pivots, parent.dims())
    entries = [elements.decode(state["field"], field, x) for x in state["packed"]]
    if len(entries) != len(rows) * len(cols):
        raise ValueError("it does not have one entry for each position")
    packed = route_for(field).dense.read(MatrixSpace(field, len(rows), len(cols))(entries))
    saved = Saved("factors", packed, rank, rows, cols)
    return restore(parent, check_options(state["options"]), saved, True)
