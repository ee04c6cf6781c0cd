"""The paper's random matrices."""

from __future__ import annotations

import operator
from collections.abc import Callable
from itertools import chain
from typing import Any

from sage.categories.rings import Rings
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.randstate import current_randstate

from . import _core
from ._blocks import SAGE_ENTRY_BYTES
from ._rings import field_of, fraction_field
from ._sparse import nonzero_entries

# Sage takes microseconds to make a random element, so a large matrix draws from this many.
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
    _core.require_memory(nrows * ncols / 8)
    sample = current_randstate().python_random().sample
    rows, cols = sample(range(nrows), rank), sample(range(ncols), rank)
    return _core.sub_permutation(MatrixSpace(ring, nrows, ncols), rows, cols)


def random_matrix_with_rank_profile_matrix(R: Any) -> Any:
    """
    Return ``L * R * U`` for random invertible lower and upper triangular ``L`` and ``U``.

    Their entries are those of ``random_element()`` of the base ring; past 65536 entries, they are
    drawn from that many. It obeys ``set_random_seed``.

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
    ring, (nrows, ncols) = R.base_ring(), R.dimensions()
    rows, cols = _ones_of(R)
    rank = len(rows)
    _core.require_memory(3 * SAGE_ENTRY_BYTES * rank * (nrows + ncols))
    line = _random_lines(ring, rank * (nrows + ncols))
    # Only the columns of L and the rows of U that meet a one of R count.
    L = _matrix(ring, nrows, rank, chain.from_iterable(zip(*(line(i, nrows) for i in rows))))
    U = _matrix(ring, rank, ncols, chain.from_iterable(line(j, ncols) for j in cols))
    if not _core.supports(ring):
        return R.parent()(nonzero_entries(L * U))
    left = _core.load(L)
    product = left.take([-1] * nrows, [-1] * ncols)
    product.submul(left, _core.load(U))
    return product.to_sage(R.parent())


def _ones_of(R: Any) -> tuple[list[int], list[int]]:
    ones = nonzero_entries(R)
    rows, cols = [i for i, _ in sorted(ones)], [j for _, j in sorted(ones)]
    if not len(ones) == len(set(rows)) == len(set(cols)) or any(x != 1 for x in ones.values()):
        raise ValueError(
            "R must be a sub-permutation matrix: zeros, and at most a single 1 in each row "
            "and column"
        )
    return rows, cols


def _random_lines(ring: Any, total: int) -> Callable[[int, int], list[Any]]:
    """Return a source of lists of ``size`` elements whose first non-zero one is at ``start``."""
    choices = current_randstate().python_random().choices
    pool = [ring.random_element() for _ in range(_POOL_SIZE)] if total > _POOL_SIZE else None

    def line(start: int, size: int) -> list[Any]:
        while not (leading := ring.random_element()):
            pass
        count = size - start - 1
        rest = choices(pool, k=count) if pool else [ring.random_element() for _ in range(count)]
        return [ring.zero()] * start + [leading] + rest

    return line


def _matrix(ring: Any, nrows: int, ncols: int, entries: Any) -> Any:
    return MatrixSpace(ring, nrows, ncols)(list(entries), coerce=False)
