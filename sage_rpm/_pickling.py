"""The saved form of a ``PLUQ``."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from . import _blocks, _portable
from ._elimination import Elimination
from ._rings import fraction_field
from ._strategy import Options

# Raise it with any change to the state, and keep reading the older ones.
FORMAT_VERSION = 1


def to_state(e: Elimination) -> dict[str, Any]:
    field = _portable.describe(e.field)
    packed = e.packed.to_sage(MatrixSpace(e.field, len(e.rows), len(e.cols)))
    return {
        "version": FORMAT_VERSION,
        "ring": _portable.describe(e.parent.base_ring()),
        "field": field,
        "shape": (e.nrows, e.ncols),
        "sparse": bool(e.parent.is_sparse()),
        "options": tuple(e.options),
        "rank": e.rank,
        "rows": tuple(e.rows),
        "cols": tuple(e.cols),
        "packed": [_portable.encode(field, x) for x in packed.list()],
    }


def from_state(state: dict[str, Any]) -> Elimination:
    if state["version"] != FORMAT_VERSION:
        raise ValueError(
            f"this PLUQ was saved in format {state['version']}, but this sage_rpm reads only "
            f"format {FORMAT_VERSION}; upgrade sage_rpm"
        )
    ring = _portable.build(state["ring"])
    field = fraction_field(ring)
    rows, cols = state["rows"], state["cols"]
    entries = [_portable.decode(state["field"], field, x) for x in state["packed"]]
    return Elimination(
        MatrixSpace(ring, *state["shape"], sparse=state["sparse"]),
        field,
        Options(*state["options"]),
        (state["rank"], rows, cols),
        _blocks.load(MatrixSpace(field, len(rows), len(cols))(entries)),
    )
