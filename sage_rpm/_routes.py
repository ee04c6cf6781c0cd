"""Sends a matrix to the elimination that suits its ring. Every route gives the same factors."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from . import _core
from ._blocks import SAGE_ENTRY_BYTES, Block, SageBlock
from ._elimination import Elimination
from ._plain import PlainElimination
from ._rings import check_matrix, fraction_field
from ._sparse import lines_to_keep, nonzero_entries, submatrix
from ._strategy import Options, Strategy

# Product search compares a row's place with a column's, so no line may be dropped. A sparse matrix
# then goes dense whole if it has at most this many entries, or this many times those of its
# non-empty part. Past that it takes the plain path, which stores no zero.
_SMALL_AREA = 2**24
_MOST_PADDING = 64

_plain_only = False


@contextmanager
def plain_only() -> Iterator[None]:
    """Send every ring down the plain path, so that tests can compare the routes."""
    global _plain_only
    before, _plain_only = _plain_only, True
    try:
        yield
    finally:
        _plain_only = before


def eliminate(A: Any, options: Options, upside_down: bool = False) -> Elimination:
    """Eliminate ``A``, or ``A`` with its rows reversed."""
    check_matrix(A)
    ring = A.base_ring()
    if _plain_only:
        route = _on_sage_elements
    elif _core.supports(ring):
        route = _in_core
    elif ring is ZZ or ring is QQ:
        route = _over_rationals
    else:
        route = _on_sage_elements
    if not A.is_sparse():
        return route(A, options, upside_down)

    fraction_field(ring)  # refuse a ring before looking at its entries
    nrows, ncols = A.dimensions()
    entries = nonzero_entries(A)
    if upside_down:
        entries = {(nrows - 1 - i, j): entry for (i, j), entry in entries.items()}
    rows, cols = lines_to_keep(entries, options.strategy)
    if options.search == "product":
        if nrows * ncols > max(_SMALL_AREA, _MOST_PADDING * len(rows) * len(cols)):
            route = _on_sage_elements
        return route(A.parent()(entries), options, False)
    result = route(submatrix(ring, entries, rows, cols), options, False)
    result.parent = A.parent()
    result.rows = [rows[i] for i in result.rows]
    result.cols = [cols[j] for j in result.cols]
    return result


def _in_core(A: Any, options: Options, upside_down: bool) -> Elimination:
    storage = _core.load(A)
    if upside_down:
        storage = storage.take(range(storage.nrows)[::-1], range(storage.ncols))
    fingerprint = storage.fingerprint()
    pivots = storage.eliminate(*options)
    return Elimination(A.parent(), A.base_ring(), options, pivots, storage, fingerprint)


def _over_rationals(A: Any, options: Options, upside_down: bool) -> Elimination:
    """Find the pivots now. The factors cost far more, so they wait on a private copy of ``A``."""
    nrows, ncols = A.dimensions()
    _core.require_memory(SAGE_ENTRY_BYTES * nrows * ncols)
    space = MatrixSpace(A.base_ring(), nrows, ncols)
    own = A.__copy__() if A.parent() is space else space(nonzero_entries(A))
    if upside_down:
        own = _reverse_rows(own)
    pivots = _core.rational_pivots(own, *options)

    def factors() -> Block:
        return SageBlock(_core.rational_factors(own, *pivots))

    return Elimination(A.parent(), QQ, options, pivots, factors)


def _on_sage_elements(A: Any, options: Options, upside_down: bool) -> Elimination:
    parent = A.parent()
    if upside_down:
        A = _reverse_rows(A)
    plain = PlainElimination(A, options.strategy)
    if options.algorithm == "tile":
        order = iter(_tile_order(A, options))
        plain.run(lambda _: next(order))
    else:
        plain.run()
    rows, cols = plain.occupied()

    def factors() -> Block:
        return SageBlock(plain.matrix(rows, cols, packed=True))

    return Elimination(parent, plain.field, options, (len(plain.pivots), rows, cols), factors)


def _tile_order(A: Any, options: Options) -> list[tuple[int, int]]:
    """Return the tile recursion's pivots, which are the same on ``A`` and on its profile matrix."""
    nrows, ncols = A.dimensions()
    _core.require_memory(nrows * ncols / 8)
    pivots = PlainElimination(A, Strategy()).run().pivots
    R = MatrixSpace(GF(2), nrows, ncols, sparse=True)(dict.fromkeys(pivots, 1))
    rank, rows, cols = _core.load(R).eliminate(*options)
    return list(zip(rows[:rank], cols[:rank]))


def _reverse_rows(A: Any) -> Any:
    return A.matrix_from_rows(range(A.nrows())[::-1])
