"""
From which size on a call is ours: the shortest side of its matrices.

``make bench BENCH=crossovers`` measures the table of the Sage that it runs on. The sizes affect only
speed, except where ``SURE_FROM`` says that Sage's answer cannot be relied on.
"""

from __future__ import annotations

import sys
from importlib.util import find_spec

from sage.version import version

from ._measured import TABLES

NEVER = sys.maxsize - 1  # we have an engine, but it is not the quicker
NO_ENGINE = sys.maxsize

# The classes that no measured Sage has. linalg takes them from here on, and accelerate() never.
UNMEASURED = {"GF(p), FLINT": 100, "GF(q), MeatAxe": 100}
# Sage's product over cyclotomic fields is wrong for some entries, and its other methods use that.
# Its rank of a sparse integer matrix has no proof.
SURE_FROM = {"cyclotomic": {"product", "solve", "rref", "rank", "pivots"}, "sparse ZZ": {"rank"}}


def _read(table: str) -> dict[tuple[str, str], int]:
    (_, *columns), *rows = (line.split("|") for line in table.strip().splitlines())
    words = {"never": NEVER, "": NO_ENGINE}
    return {
        (family.strip(), column.strip()): words.get(cell.strip()) or int(cell)
        for family, *cells in rows
        for column, cell in zip(columns, cells)
    }


SAGE = "9" if version.startswith("9.") else "10" if find_spec("sage.all") else "passagemath"
SIZES = _read(TABLES[SAGE])


class _State:
    always = False
    # For each column, the classes that have been met, and the least size of any of their families.
    gates: dict[str, dict[type, int]] = {}


def gate(column: str) -> dict[type, int]:
    return _State.gates.setdefault(column, {})


def set_always(always: bool) -> None:
    """Make every call ours that we have an engine for, or stop that."""
    _State.always = always
    for classes in _State.gates.values():
        classes.clear()


def for_accelerate(family: str, column: str) -> int:
    size = SIZES.get((family, column), NO_ENGINE)
    if family == "polynomials" and column not in ("rank", "pivots"):
        return NO_ENGINE  # an equal fraction may print differently
    return 1 if _State.always and size != NO_ENGINE else size


def for_linalg(family: str, column: str) -> int:
    size = UNMEASURED.get(family) or SIZES.get((family, column), NO_ENGINE)
    is_needed = _State.always or column in SURE_FROM.get(family, ())
    return 1 if is_needed and size != NO_ENGINE else size
