"""The public functions of a matrix with structure. Each is also a method of every Sage matrix."""

from __future__ import annotations

from typing import Any

from ._forms import quasiseparable, symmetric


def ldlt(A: Any) -> tuple[Any, Any]:
    r"""
    Return the decomposition ``A == L * D * L.transpose()`` that reveals the rank profile matrix.

    Nothing is permuted, so every leading block of ``A`` is congruent to that of ``D``.

    INPUT:

    - ``A`` -- a symmetric matrix over an exact field or integral domain

    OUTPUT: ``(L, D)`` over the fraction field. ``L`` is unit lower triangular. ``D`` is symmetric,
    and non-zero exactly where the rank profile matrix is. In characteristic 2 only, ``D[j, j]`` may
    also be non-zero where that has a one at ``(i, j)`` with ``i < j``.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[0, 0, 2], [0, 3, 3], [2, 3, 7]])
        sage: L, D = A.ldlt()
        sage: L
        [  1   0   0]
        [3/2   1   0]
        [7/4   0   1]
        sage: D
        [0 0 2]
        [0 3 0]
        [2 0 0]
        sage: A == L * D * L.transpose()
        True

    In characteristic 2, no congruence clears the corner of this matrix::

        sage: matrix(GF(2), [[0, 1], [1, 1]]).ldlt()[1]
        [0 1]
        [1 1]

    Other matrices are refused::

        sage: matrix(QQ, [[1, 2], [3, 4]]).ldlt()
        Traceback (most recent call last):
        ...
        ValueError: the matrix must be symmetric
    """
    return symmetric.ldlt(A)


def quasiseparable_orders(A: Any) -> tuple[int, int]:
    r"""
    Return the largest rank of a block below the diagonal of ``A``, and of one above it.

    For orders of at most `s`, it takes about `n^2 s` operations.

    INPUT:

    - ``A`` -- a square matrix over an exact field or integral domain

    OUTPUT: ``(lower, upper)``, the largest rank of ``A[k:, :k]`` and of ``A[:k, k:]``

    EXAMPLES:

    The inverse of a band matrix has no zeros, but keeps its orders::

        sage: import sage_rpm
        sage: B = matrix(QQ, 9, 9, lambda i, j: {0: 5, 1: 1, 2: 1, -1: 2}.get(i - j, 0))
        sage: B.quasiseparable_orders()
        (2, 1)
        sage: (~B).density(), (~B).quasiseparable_orders()
        (1, (2, 1))
    """
    return quasiseparable.orders(A)
