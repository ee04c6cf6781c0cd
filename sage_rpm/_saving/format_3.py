"""Format 3, which holds only Python's own types, all under its checksum: see doc/saving.rst."""

from __future__ import annotations

import zlib
from typing import Any

from sage.misc.persist import dumps, loads

from .._engines.seam import Elimination
from . import contents, rings

_OF_THE_RING = "ring", "elements"


def to_state(e: Elimination) -> dict[str, Any]:
    state = {"version": 3, **contents.write(e)}
    described = state["ring"], *state.get("elements", ())[:1]
    if not all(map(rings.is_portable, described)):
        sages = {key: state.pop(key) for key in _OF_THE_RING if key in state}
        state["pickle"] = contents.wrapped(dumps(sages, compress=False))
    return {**state, "checksum": checksum(state)}


def from_state(state: dict[str, Any]) -> Elimination:
    if state["checksum"] != checksum(state):
        raise ValueError("its checksum is wrong")
    if "pickle" in state:
        state = {**state, **loads(contents.unwrapped(state["pickle"]), compress=False)}
    return contents.read(state)


def checksum(state: dict[str, Any]) -> int:
    return _continued(0, {key: state[key] for key in sorted(state) if key != "checksum"})


def _continued(total: int, value: Any) -> int:
    """Return the CRC-32 so far, continued over a value with its type and its length."""
    kind = type(value)
    if kind in (tuple, list, dict):
        total = zlib.crc32(f"{kind.__name__} {len(value)} ".encode(), total)
        for item in value.items() if kind is dict else value:
            total = _continued(total, item)
        return total
    if kind is int:
        data = value.to_bytes(value.bit_length() // 8 + 1, "little", signed=True)
    elif kind in (str, bool, type(None)):
        data = str(value).encode()
    else:
        raise ValueError(f"it holds a {kind.__name__}")
    return zlib.crc32(data, zlib.crc32(f"{kind.__name__} {len(data)} ".encode(), total))
