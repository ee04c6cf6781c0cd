"""The table of pivoting strategies."""

from __future__ import annotations

from typing import Any

from sage.misc.table import table

from .._basics.strategy import PROFILE_MATRIX, STRATEGIES


def strategy_table() -> Any:
    r"""
    Return what each of the 20 pivoting strategies guarantees.

    This extends Table 1 of the paper, which lists 11 of them. A strategy that reveals the rank
    profile matrix reveals both profiles too. For what a line does not promise,
    :func:`counterexample` has a matrix.

    OUTPUT:

    A ``table`` with a header and one line a strategy: the search, the permutation of the rows, that
    of the columns, what is revealed, and whose order is preserved among the non-pivots.

    EXAMPLES::

        sage: from sage_rpm import strategy_table
        sage: print(strategy_table())
        search                  rows            columns         reveals               preserves
        ...
        lexicographic           rotation        rotation        rank profile matrix   rows, columns
        lexicographic           rotation        transposition   row rank profile      rows
        lexicographic           transposition   rotation        rank profile matrix   columns
        lexicographic           transposition   transposition   row rank profile      nothing
        ...
        product                 transposition   transposition   nothing               nothing
        ...
    """
    lines = [["search", "rows", "columns", "reveals", "preserves"]]
    for strategy in STRATEGIES:
        claims = strategy.reveals()
        reveals = PROFILE_MATRIX if PROFILE_MATRIX in claims else ", ".join(claims)
        cells = [*strategy, reveals, ", ".join(strategy.preserves())]
        lines.append([cell.replace("_", " ") or "nothing" for cell in cells])
    return table(lines, header_row=True)
