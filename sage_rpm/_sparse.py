"""Reading a sparse matrix, and dropping the empty rows and columns that cannot affect a pivot."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from ._strategy import Position, Strategy

Entries = dict[Position, Any]


def nonzero_entries(A: Any) -> Entries:
    """Return the non-zero entries that ``A`` has now."""
    # Sage keeps what dict() returns, and its add_to_entry() leaves that out of date.
    A._get_cache().pop("dict", None)
    entries = {(int(i), int(j)): entry for (i, j), entry in A.dict().items() if entry}
    A._get_cache().pop("dict", None)
    return entries


def lines_to_keep(entries: Entries, strategy: Strategy) -> tuple[list[int], list[int]]:
    """
    Return the rows and the columns on which the non-empty ones keep the order they have in ``A``.

    A rotation never reorders the others. Transposition k sends whichever line is k-th to where the
    pivot was, so the first lines count, empty or not, as far as the rank can reach.
    """
    rows, cols = {i for i, _ in entries}, {j for _, j in entries}
    reach = range(min(len(rows), len(cols)))
    if strategy.row_permutation == "transposition":
        rows.update(reach)
    if strategy.column_permutation == "transposition":
        cols.update(reach)
    return sorted(rows), sorted(cols)


def submatrix(ring: Any, entries: Entries, rows: Sequence[int], cols: Sequence[int]) -> Any:
    """Return the sparse matrix on those rows and columns, which hold all the entries."""
    row_place = {i: place for place, i in enumerate(rows)}
    col_place = {j: place for place, j in enumerate(cols)}
    space = MatrixSpace(ring, len(rows), len(cols), sparse=True)
    return space({(row_place[i], col_place[j]): entry for (i, j), entry in entries.items()})
