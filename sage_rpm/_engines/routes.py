"""Which ring and storage takes which engine. Every engine gives the same results."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._basics import tuning
from .._basics.element_matrix import ElementMatrix
from .._basics.rings import check_matrix
from .._basics.strategy import Options
from .._native import core
from .compact import CompactElimination
from .dense import DenseElimination
from .number_field import NumberFieldElimination, is_in_number_field
from .plain import PlainElimination
from .polynomial import PolynomialElimination, is_of_polynomials
from .rational import RationalElimination
from .seam import Elimination


class Route(NamedTuple):
    takes_ring: Callable[[Any], bool]
    engine: type[Elimination]


# The first route that takes the ring is followed.
ROUTES = [
    Route(lambda ring: ring is ZZ or ring is QQ, RationalElimination),
    Route(core.supports, DenseElimination),
    Route(is_in_number_field, NumberFieldElimination),
    Route(is_of_polynomials, PolynomialElimination),
    Route(lambda ring: True, PlainElimination),
]


def engine_for(ring: Any) -> type[Elimination]:
    for takes_ring, engine in ROUTES:
        if takes_ring(ring):
            break
    return engine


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
    A: Any, options: Options, proof: bool = True, upside_down: bool = False
) -> Elimination:
    """Eliminate ``A``, or ``A`` with its rows reversed."""
    check_matrix(A)
    parent = A.parent()
    engine = engine_for(parent.base_ring())
    compacts = engine is not PlainElimination and A.is_sparse()
    source = ElementMatrix.of(A) if compacts else engine.read(A)
    if upside_down:
        source = source.take(range(source.nrows)[::-1], range(source.ncols))
    if not compacts:
        return engine.run(parent, source, options, proof)
    if options.search != "product":
        return CompactElimination.around(engine, parent, source, options, proof)
    rows, cols = source.occupied()
    area = max(tuning.SMALL_AREA, tuning.MOST_PADDING * len(rows) * len(cols))
    if source.nrows * source.ncols > area:
        return PlainElimination.run(parent, source, options, proof)
    return engine.run(parent, engine.read(source.to_sage(parent)), options, proof)
