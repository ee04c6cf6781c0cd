"""Reading format 1, which holds a Python object for each entry of the dense packed factors."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.rings import fraction_field
from .._engines.by_factors import StoredFactors
from .._engines.routes import route_for
from .._engines.seam import Elimination, Factors
from . import portable
from .checks import check_options, check_pivots


def from_state(state: dict[str, Any]) -> Elimination:
    ring = portable.build(state["ring"])
    field = fraction_field(ring)
    parent = MatrixSpace(ring, *state["shape"], sparse=state["sparse"])
    _, rows, cols = pivots = state["rank"], state["rows"], state["cols"]
    check_pivots(pivots, parent.dims())
    entries = [portable.decode(state["field"], field, x) for x in state["packed"]]
    if len(entries) != len(rows) * len(cols):
        raise ValueError("it does not have one entry for each position")
    packed = route_for(field).dense.read(MatrixSpace(field, len(rows), len(cols))(entries))
    return StoredFactors(
        parent, check_options(state["options"]), pivots, None, Factors(packed, rows, cols)
    )
