"""Reading format 2, whose checksum leaves out the ring and the elements."""

from __future__ import annotations

import zlib
from typing import Any

from .._engines.seam import Elimination
from . import contents


def from_state(state: dict[str, Any]) -> Elimination:
    if state["checksum"] != checksum(state):
        raise ValueError("its checksum is wrong")
    result = contents.read(state)
    if "elements" in state:
        result.check_pivots()
    return result


def checksum(state: dict[str, Any]) -> int:
    keys = "shape", "sparse", "options", "proved", "rank", "holds"
    total = zlib.crc32(" ".join(map(str, _flattened(state[key] for key in keys))).encode())
    for part in state["rows"], state["cols"], *(state["kept"] or ()), state.get("bytes", []):
        total = zlib.crc32(contents.unwrapped(part), total)
    return total


def _flattened(values: Any) -> list[Any]:
    return [x for value in values for x in (value if isinstance(value, tuple) else [value])]
