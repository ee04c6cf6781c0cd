"""Which ring and storage takes which engine. Every engine gives the same results."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix

from .._basics import tuning
from .._basics.element_matrix import ElementMatrix
from .._basics.rings import not_a_matrix
from .._basics.strategy import DEFAULT_OPTIONS, Options
from .._native import core
from .._native.interrupts import safe_points_for_pivots
from .by_factors import StoredFactors
from .compact import CompactElimination
from .dense import DenseElimination
from .number_field import NumberFieldElimination, is_in_number_field
from .plain import PlainElimination
from .polynomial import PolynomialElimination, is_of_polynomials
from .rational import RationalElimination
from .seam import Elimination, Saved
from .sparse import SparseElimination
from .unordered import Profile, UnorderedElimination


class Route(NamedTuple):
    takes_ring: Callable[[Any], bool]
    dense: type[Elimination]
    sparse: type[Elimination] | None = None  # for the default strategy; else `dense` serves


# The first route that takes the ring is followed.
ROUTES = [
    Route(lambda ring: ring is ZZ or ring is QQ, RationalElimination, SparseElimination),
    Route(core.supports, DenseElimination, SparseElimination),
    Route(is_in_number_field, NumberFieldElimination),
    Route(is_of_polynomials, PolynomialElimination),
    Route(lambda ring: True, PlainElimination),
]


def route_for(ring: Any) -> Route:
    for route in ROUTES:
        if route[0](ring):
            break
    return route


@contextmanager
def plain_only() -> Iterator[None]:
    """Send every ring to the plain engine, so that tests can compare the others with it."""
    before = ROUTES[:]
    del ROUTES[:-1]
    try:
        yield
    finally:
        ROUTES[:] = before


def eliminate(
    A: Any, options: Options, proof: bool = True, upside_down: bool = False, mirrored: bool = False
) -> Elimination:
    """Eliminate ``A``, or ``A`` with its rows reversed, or mirrored, its columns."""
    if not isinstance(A, Matrix):
        raise not_a_matrix(A)
    ring = A.base_ring()
    with safe_points_for_pivots(ring):
        route = route_for(ring)
        engine, compacts = _for_sparse(A, route, options) if A.is_sparse() else (route[1], False)
        source = ElementMatrix.of(A) if compacts else engine.read(A)
        if upside_down or mirrored:
            source = _reversed(source, upside_down, mirrored)
        if compacts:
            return CompactElimination.around(engine, A.parent(), source, options, proof)
        return engine.run(A.parent(), source, options, proof)


def _reversed(source: Any, upside_down: bool, mirrored: bool) -> Any:
    rows, cols = range(source.nrows), range(source.ncols)
    return source.take(rows[:: 1 - 2 * upside_down], cols[:: 1 - 2 * mirrored])


def chooses_pivots(A: Any) -> bool:
    """Tell whether the answers about ``A`` that need no order come from pivots of our choice."""
    if not isinstance(A, Matrix) or not A.is_sparse():
        return False
    return _for_sparse(A, route_for(A.base_ring()), DEFAULT_OPTIONS) == (SparseElimination, False)


def eliminate_unordered(
    A: Any, profile: Profile, proof: bool, backwards: bool = False
) -> UnorderedElimination:
    """Eliminate a matrix that ``chooses_pivots``, or it with the lines of that profile reversed."""
    with safe_points_for_pivots(A.base_ring()):
        source = UnorderedElimination.read(A)
        if backwards:
            source = _reversed(source, profile == "rows", profile == "columns")
        return UnorderedElimination.revealing(profile, A.parent(), source, proof)


def restore(parent: Any, options: Options, saved: Saved, proved: bool) -> Elimination:
    """Hand what an elimination saved to the engine that can go on from it."""
    if saved.kept is not None:
        space = MatrixSpace(parent.base_ring(), *map(len, saved.kept), sparse=True)
        inner = restore(space, options, saved._replace(kept=None), proved)
        return CompactElimination(parent, None, inner, *saved.kept)
    route = route_for(parent.base_ring())
    engine = (parent.is_sparse() and sparse_engine(route, options)) or route.dense
    if saved.holds == "factors":
        engine = StoredFactors
    elif route.sparse is not None and isinstance(saved.matrix, ElementMatrix):
        engine = PlainElimination  # it was too large for the core
    return engine.restore(parent, options, saved, proved)


def is_dense_in_core(A: Any) -> bool:
    """Tell whether ``A`` takes the dense engine for finite fields."""
    if not isinstance(A, Matrix):
        raise not_a_matrix(A)
    return not A.is_sparse() and route_for(A.base_ring()).dense is DenseElimination


def sparse_engine(route: Route, options: Options) -> type[Elimination] | None:
    """Return the route's sparse engine, if it has one that runs these options."""
    return route.sparse if options.strategy == DEFAULT_OPTIONS.strategy else None


def _for_sparse(A: Any, route: Route, options: Options) -> tuple[type[Elimination], bool]:
    """Return the engine for a sparse matrix, and whether to drop its empty lines first."""
    nrows, ncols = A.dimensions()
    if engine := sparse_engine(route, options):
        return engine, tuning.is_mostly_empty(nrows + ncols, lambda: core.stored_entries(A))
    if options.search != "product":
        return route.dense, route.dense is not PlainElimination
    rows, cols = ElementMatrix.of(A).occupied()
    fits = nrows * ncols <= max(tuning.SMALL_AREA, tuning.MOST_PADDING * len(rows) * len(cols))
    return route.dense if fits else PlainElimination, False
