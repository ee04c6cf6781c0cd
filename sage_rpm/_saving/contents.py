"""
What formats 2 and 3 hold: the pivots, and the one matrix that the engine chooses to save.

doc/saving.rst specifies the keys.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

from .._basics.element_matrix import ElementMatrix
from .._basics.rings import fraction_field
from .._engines.routes import restore
from .._engines.seam import Elimination, Saved
from .._native import core
from . import elements, rings
from .checks import check_lines, check_options, check_pivots, check_space, exactly

# Pickle's protocol 2, which Sage uses, makes bytes half as long again, but keeps the bytes of an
# integer as they are. Earlier protocols write it in decimal, which Python allows only if short.
_PIECE = 1024


def write(e: Elimination) -> dict[str, Any]:
    ring, sparse, saved = e.parent.base_ring(), bool(e.parent.is_sparse()), e.save()
    state = {
        "ring": rings.describe(ring),
        "shape": (e.nrows, e.ncols),
        "sparse": sparse,
        "options": tuple(e.options),
        "proved": e.proved,
        "rank": saved.rank,
        "rows": _pack_lines(saved.rows),
        "cols": _pack_lines(saved.cols),
        "kept": saved.kept and tuple(map(_pack_lines, saved.kept)),
        "holds": saved.holds,
    }
    if not isinstance(saved.matrix, ElementMatrix):
        return {**state, "bytes": wrapped(core.pack(saved.matrix, sparse))}
    over = rings.describe(ring if saved.holds == "matrix" else e.field)
    rows = {
        i: {j: elements.encode(over, x) for j, x in row.items()}
        for i, row in saved.matrix.rows.items()
    }
    return {**state, "elements": (over, rows)}


def read(state: dict[str, Any]) -> Elimination:
    parent = check_space(rings.build(state["ring"]), state)
    ring, shape, kept = parent.base_ring(), (int(parent.nrows()), int(parent.ncols())), None
    if state["kept"] is not None:
        kept_rows, kept_cols = map(_unpack_lines, state["kept"])
        check_lines(kept_rows, shape[0])
        check_lines(kept_cols, shape[1])
        kept, shape = (kept_rows, kept_cols), (len(kept_rows), len(kept_cols))
    rank, rows, cols = state["rank"], _unpack_lines(state["rows"]), _unpack_lines(state["cols"])
    check_pivots((rank, rows, cols), shape)
    if state["holds"] == "factors" and kept is None:
        matrix = _matrix(state, fraction_field(ring), len(rows), len(cols))
    elif state["holds"] == "matrix":
        matrix = _matrix(state, ring, *shape)
    else:
        raise ValueError("it holds neither its matrix nor its factors")
    saved = Saved(state["holds"], matrix, rank, rows, cols, kept)
    return restore(parent, check_options(state["options"]), saved, exactly(bool, state["proved"]))


def _matrix(state: dict[str, Any], ring: Any, nrows: int, ncols: int) -> Any:
    if "bytes" in state:
        return core.unpack(ring, nrows, ncols, state["sparse"], unwrapped(state["bytes"]))
    description, entries = state["elements"]
    if rings.build(description) != ring:
        raise ValueError("its entries are in another ring than its matrix")
    rows = {
        i: {j: x for j, data in row.items() if (x := elements.decode(description, ring, data))}
        for i, row in entries.items()
    }
    result = ElementMatrix(fraction_field(ring), nrows, ncols, rows)
    for lines, size in zip(result.occupied(), (nrows, ncols)):
        check_lines(list(lines), size)
    return result


def wrapped(data: bytes) -> list[int]:
    """Return pieces of the bytes as integers, each with a byte of 1 on top to mark its end."""
    pieces = (data[start : start + _PIECE] for start in range(0, len(data), _PIECE))
    return [int.from_bytes(piece + b"\1", "little") for piece in pieces]


def unwrapped(pieces: list[int]) -> bytes:
    return b"".join(int.to_bytes(x, int.bit_length(x) // 8 + 1, "little")[:-1] for x in pieces)


# The package is for little-endian machines only, so these are the same bytes everywhere.
def _pack_lines(lines: Sequence[int]) -> list[int]:
    return wrapped(array("q", lines).tobytes())


def _unpack_lines(pieces: list[int]) -> list[int]:
    return array("q", unwrapped(pieces)).tolist()
