"""
From which size on a call is ours: the shortest side of its matrices.

``make bench BENCH=crossovers`` measures the table of the Sage that it runs on. The sizes affect
only speed, except where ``NEEDED`` says that Sage's answer cannot be relied on.
"""

from __future__ import annotations

import sys
from importlib.util import find_spec

from sage.version import version

from ._measured import TABLES

NEVER = sys.maxsize - 1  # we have an engine, but it is not the quicker
NO_ENGINE = sys.maxsize

# For a full matrix, and for a thin one, most of whose entries are zero: Sage skips those.
Sizes = tuple[int, int]

# The classes that no measured Sage has. linalg takes them from here on, and accelerate() never.
UNMEASURED = {"GF(p), FLINT": (100, 100), "GF(q), MeatAxe": (100, 100)}
# Sage's product over cyclotomic fields is wrong for some entries, and its other methods use that.
# Its rank of a sparse integer matrix has no proof.
NEEDED = {"cyclotomic": {"product", "solve", "rref", "rank", "pivots"}, "sparse ZZ": {"rank"}}


def _read(table: str) -> dict[tuple[str, str], Sizes]:
    """A cell is empty, or has two sizes with a slash between them. A dash is never."""
    (_, *columns), *rows = (line.split("|") for line in table.strip().splitlines())
    return {
        (family.strip(), column.strip()): (_size(full), _size(thin))
        for family, *cells in rows
        for column, (full, slash, thin) in zip(columns, (cell.partition("/") for cell in cells))
        if slash
    }


def _size(text: str) -> int:
    return NEVER if "-" in text else int(text)


SAGE = "9" if version.startswith("9.") else "10" if find_spec("sage.all") else "passagemath"
SIZES = _read(TABLES[SAGE])
# Sage 9.5 has a TypeError for every system with such a matrix.
CANNOT_SOLVE = ("sparse GF(p)",) if version.startswith("9.5") else ()
NEEDED.update(dict.fromkeys(CANNOT_SOLVE, {"solve"}))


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


def for_accelerate(family: str, column: str) -> Sizes:
    sizes = SIZES.get((family, column))
    # An equal fraction of polynomials may print differently.
    if sizes is None or (family == "polynomials" and column not in ("rank", "pivots")):
        return NO_ENGINE, NO_ENGINE
    return (1, 1) if _State.always else sizes


def for_linalg(family: str, column: str) -> Sizes:
    sizes = UNMEASURED.get(family) or SIZES.get((family, column))
    if sizes is None:
        return NO_ENGINE, NO_ENGINE
    return (1, 1) if _State.always or column in NEEDED.get(family, ()) else sizes
