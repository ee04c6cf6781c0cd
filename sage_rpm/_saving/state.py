"""Which format a ``PLUQ`` is saved in, and which are read."""

from __future__ import annotations

from typing import Any

from .._engines.seam import Elimination
from . import format_1, format_2, format_3
from .checks import exactly

# A change to the state needs a new format, with a fixture in tests/fixtures. None is ever dropped.
READERS = {1: format_1.from_state, 2: format_2.from_state, 3: format_3.from_state}
FORMAT_VERSION = max(READERS)
to_state = format_3.to_state


def from_state(state: Any) -> Elimination:
    version = state.get("version") if isinstance(state, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise ValueError(
            f"this PLUQ was saved in format {version}, but this sage_rpm reads only up to "
            f"format {FORMAT_VERSION}; upgrade sage_rpm"
        )
    try:
        return READERS[exactly(int, state["version"])](state)
    except (ImportError, MemoryError):
        raise
    except Exception as error:  # Sage's constructors have errors of many kinds
        reason = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"this saved PLUQ is damaged: {reason}") from error
