"""
Format 2, which doc/saving.rst specifies.

It holds the pivots and one matrix: ``A`` if the engine keeps it, and else the packed factors. So
saving computes nothing.
"""

from __future__ import annotations

import zlib
from array import array
from collections.abc import Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from .._basics.element_matrix import ElementMatrix
from .._basics.rings import fraction_field
from .._engines.by_factors import StoredFactors
from .._engines.compact import CompactElimination
from .._engines.plain import PlainElimination
from .._engines.routes import route_for, sparse_engine
from .._engines.seam import Elimination, Factors
from .._native import core
from . import portable
from .checks import check_lines, check_options, check_pivots

# Pickle's protocol 2, which Sage uses, makes bytes half as long again, but keeps the bytes of an
# integer as they are. Earlier protocols write it in decimal, which Python allows only if short.
_PIECE = 1024


def to_state(e: Elimination) -> dict[str, Any]:
    ring, sparse = e.parent.base_ring(), bool(e.parent.is_sparse())
    inner = e.inner if isinstance(e, CompactElimination) else e
    if inner.source is None:
        holds, (matrix, rows, cols), kept = "factors", e.factors(), None
    else:
        holds, matrix, rows, cols = "matrix", inner.source, inner.pivot_rows, inner.pivot_cols
        kept = (
            (_pack_lines(e.rows), _pack_lines(e.cols))
            if isinstance(e, CompactElimination)
            else None
        )
    state = {
        "version": 2,
        "ring": portable.describe(ring),
        "shape": (e.nrows, e.ncols),
        "sparse": sparse,
        "options": tuple(e.options),
        "proved": e.proved,
        "rank": e.rank,
        "rows": _pack_lines(rows),
        "cols": _pack_lines(cols),
        "kept": kept,
        "holds": holds,
    }
    if isinstance(matrix, ElementMatrix):
        over = ring if holds == "matrix" else e.field
        state["elements"] = _encode(matrix, portable.describe(over))
    else:
        state["bytes"] = _wrapped(core.pack(matrix, sparse))
    state["checksum"] = checksum(state)
    return state


def from_state(state: dict[str, Any]) -> Elimination:
    if state["checksum"] != checksum(state):
        raise ValueError("its checksum is wrong")
    ring, options = portable.build(state["ring"]), check_options(state["options"])
    parent = space = MatrixSpace(ring, *state["shape"], sparse=state["sparse"])
    if state["kept"] is not None:
        kept_rows, kept_cols = map(_unpack_lines, state["kept"])
        check_lines(kept_rows, parent.nrows())
        check_lines(kept_cols, parent.ncols())
        space = MatrixSpace(ring, len(kept_rows), len(kept_cols), sparse=True)
    _, rows, cols = pivots = (
        state["rank"],
        _unpack_lines(state["rows"]),
        _unpack_lines(state["cols"]),
    )
    check_pivots(pivots, space.dims())
    if state["holds"] == "factors":
        packed = _matrix(state, fraction_field(ring), len(rows), len(cols))
        factors = Factors(packed, rows, cols)
        return StoredFactors(parent, options, pivots, None, factors, state["proved"])
    source, route = _matrix(state, ring, *map(int, space.dims())), route_for(ring)
    engine = route.dense
    if isinstance(source, ElementMatrix):
        engine = engine if route.sparse is None else PlainElimination
    elif isinstance(source, core.SparseStorage):
        engine = sparse_engine(route, options) or engine
        source = source if engine is route.sparse else source.to_dense()
    if isinstance(source, core.Storage):
        raise ValueError("this elimination is saved by its factors, not by its matrix")
    result = engine(space, options, pivots, source, None, state["proved"])
    if state["kept"] is None:
        return result
    return CompactElimination(parent, None, result, kept_rows, kept_cols)


def checksum(state: dict[str, Any]) -> int:
    """Return the CRC-32 of all but the rings and elements, which may be Sage's own objects."""
    keys = "shape", "sparse", "options", "proved", "rank", "holds"
    total = zlib.crc32(" ".join(map(str, _flattened(state[key] for key in keys))).encode())
    for part in state["rows"], state["cols"], *(state["kept"] or ()), state.get("bytes", []):
        total = zlib.crc32(_unwrapped(part), total)
    return total


def _flattened(values: Any) -> list[Any]:
    return [x for value in values for x in (value if isinstance(value, tuple) else [value])]


def _matrix(state: dict[str, Any], ring: Any, nrows: int, ncols: int) -> Any:
    if "bytes" in state:
        return core.unpack(ring, nrows, ncols, state["sparse"], _unwrapped(state["bytes"]))
    description, entries = state["elements"]
    rows = {
        i: {j: x for j, data in row.items() if (x := portable.decode(description, ring, data))}
        for i, row in entries.items()
    }
    result = ElementMatrix(fraction_field(ring), nrows, ncols, rows)
    for lines, size in zip(result.occupied(), (nrows, ncols)):
        check_lines(list(lines), size)
    return result


def _encode(matrix: ElementMatrix, description: portable.Description) -> tuple[Any, ...]:
    return description, {
        i: {j: portable.encode(description, x) for j, x in row.items()}
        for i, row in matrix.rows.items()
    }


def _wrapped(data: bytes) -> list[int]:
    """Return pieces of the bytes as integers, each with a byte of 1 on top to mark its end."""
    pieces = (data[start : start + _PIECE] for start in range(0, len(data), _PIECE))
    return [int.from_bytes(piece + b"\1", "little") for piece in pieces]


def _unwrapped(pieces: list[int]) -> bytes:
    return b"".join(int.to_bytes(x, int.bit_length(x) // 8 + 1, "little")[:-1] for x in pieces)


# The package is for little-endian machines only, so these are the same bytes everywhere.
def _pack_lines(lines: Sequence[int]) -> list[int]:
    return _wrapped(array("q", lines).tobytes())


def _unpack_lines(pieces: list[int]) -> list[int]:
    return array("q", _unwrapped(pieces)).tolist()
