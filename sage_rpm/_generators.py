"""The paper's random matrices."""

from __future__ import annotations

import operator
import struct
from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

from sage.categories.rings import Rings
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.randstate import current_randstate
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ._basics.element_matrix import ElementMatrix
from ._basics.field_matrix import minus_product
from ._basics.interrupts import at_safe_points
from ._basics.rings import field_of, fraction_field
from ._basics.tuning import INDEX_BYTES, SAGE_ENTRY_BYTES
from ._native import core

# Sage's generic matrices take microseconds for a random entry, so a large one draws from this many.
# Seeded results depend on the number, which is therefore fixed.
_POOL_SIZE = 2**16


def random_rank_profile_matrix(ring: Any, nrows: int, ncols: int, rank: int) -> Any:
    """
    Return a uniformly random sub-permutation matrix of that shape and rank.

    It obeys ``set_random_seed``.

    INPUT:

    - ``ring`` -- an exact field or integral domain
    - ``nrows``, ``ncols`` -- non-negative integers
    - ``rank`` -- an integer in ``0..min(nrows, ncols)``

    OUTPUT: a dense matrix over ``ring`` with ``rank`` ones, no two in a row or column

    EXAMPLES::

        sage: import sage_rpm
        sage: R = sage_rpm.random_rank_profile_matrix(GF(7), 5, 8, 3)
        sage: R.dimensions(), R.rank(), R.list().count(1)
        ((5, 8), 3, 3)
        sage: R.rank_profile_matrix() == R
        True
    """
    if ring not in Rings():
        raise TypeError(f"expected a ring such as QQ or GF(p), not {ring!r}")
    fraction_field(ring)
    nrows, ncols, rank = map(operator.index, (nrows, ncols, rank))
    if nrows < 0 or ncols < 0:
        raise ValueError(f"nrows and ncols must be at least 0, not {nrows} and {ncols}")
    if not 0 <= rank <= min(nrows, ncols):
        raise ValueError(f"rank must be in 0..{min(nrows, ncols)}, not {rank}")
    core.require_memory(nrows * ncols / 8)
    sample = current_randstate().python_random().sample
    rows, cols = sample(range(nrows), rank), sample(range(ncols), rank)
    return core.sub_permutation(MatrixSpace(ring, nrows, ncols), rows, cols)


def random_matrix_with_rank_profile_matrix(R: Any) -> Any:
    """
    Return ``L * R * U`` for random invertible lower and upper triangular ``L`` and ``U``.

    Their entries are as in Sage's ``random_matrix``. Where Sage holds each entry as an object (as
    modulo a large prime), a large factor draws them from 65536 random elements. It obeys
    ``set_random_seed``.

    INPUT:

    - ``R`` -- a sub-permutation matrix over an exact field or integral domain

    OUTPUT: a matrix in ``R.parent()`` whose rank profile matrix is ``R``

    EXAMPLES::

        sage: import sage_rpm
        sage: R = sage_rpm.random_rank_profile_matrix(GF(131071), 300, 200, 100)
        sage: A = sage_rpm.random_matrix_with_rank_profile_matrix(R)
        sage: A.rank_profile_matrix() == R
        True
        sage: sage_rpm.random_matrix_with_rank_profile_matrix(matrix(QQ, [[1, 1]]))
        Traceback (most recent call last):
        ...
        ValueError: R must be a sub-permutation matrix: zeros, and at most a single 1 in each row
        and column
    """
    field_of(R)
    return _between_random_triangles(R)


@at_safe_points
def _between_random_triangles(R: Any) -> Any:
    ring, (nrows, ncols) = R.base_ring(), R.dimensions()
    core.require_memory(INDEX_BYTES * (nrows + ncols))
    rows, cols = _ones_of(R)
    rank = len(rows)
    # Only the columns of L and the rows of U that meet a one of R count. U is made mirrored.
    widths = [bisect_right(rows, i) for i in range(nrows)]
    L = _random_staircase(ring, rank, widths, rows)
    U = _random_staircase(ring, ncols, [ncols - j for j in cols], range(rank))
    if ring is ZZ or ring is QQ:  # FLINT's product
        product = -(L * U[:, ::-1]) if rank else L.matrix_space(nrows, ncols)()
        return R.parent()(product.dict() if R.is_sparse() else product.list())
    read = core.load if core.supports(ring) else ElementMatrix.of
    return minus_product(read(L), read(U).take(range(rank), range(ncols)[::-1])).to_sage(R.parent())


def _ones_of(R: Any) -> tuple[list[int], list[int]]:
    """Return the rows, in order, and the columns of the ones of a sub-permutation matrix."""
    if not R.is_sparse() and core.supports(R.base_ring()):  # the core skips zeros much faster
        R = core.load(R).to_sage(MatrixSpace(R.base_ring(), *R.dimensions(), sparse=True))
    ones = ElementMatrix.of(R).entries()
    rows, cols = [i for i, _ in sorted(ones)], [j for _, j in sorted(ones)]
    if not len(ones) == len(set(rows)) == len(set(cols)) or any(x != 1 for x in ones.values()):
        raise ValueError(
            "R must be a sub-permutation matrix: zeros, and at most a single 1 in each row "
            "and column"
        )
    return rows, cols


def _random_staircase(ring: Any, ncols: int, widths: list[int], corners: Iterable[int]) -> Any:
    """
    Return a matrix whose row ``i`` is ``widths[i]`` random entries and then zeros.

    In the rows ``corners``, the last of those is not zero.
    """
    space = MatrixSpace(ring, len(widths), ncols)
    if space.element_class is Matrix_generic_dense and sum(widths) > _POOL_SIZE:
        core.require_memory(2 * SAGE_ENTRY_BYTES * len(widths) * ncols)
        pool, zero = [ring.random_element() for _ in range(_POOL_SIZE)], ring.zero()
        random_bytes = current_randstate().python_random().randbytes
        entries: list[Any] = []
        for width in widths:
            entries += map(pool.__getitem__, struct.unpack(f"<{width}H", random_bytes(2 * width)))
            entries += [zero] * (ncols - width)
        result = space(entries, coerce=False)
    else:
        result = core.sub_permutation(space, (), ())
        if any(widths):
            result.randomize()
        for i, width in enumerate(widths):
            if width < ncols:
                result[i, width:] = ring.zero()
    for i in corners:
        while not result[i, widths[i] - 1]:
            result[i, widths[i] - 1] = ring.random_element()
    return result
