r"""
Sage's matrix methods as functions, on our engines.

``linalg.f(A, ...)`` takes the arguments of ``A.f(...)``, and gives the same result: value, type,
parent, sparsity, mutability, subdivisions and the class of each error. What we have no engine for,
or what Sage does sooner, goes to Sage's method. ``A`` is never changed.

Each function also takes the keyword ``proof``, whose default ``None`` follows
``proof.linear_algebra()``. With ``False``, a result is wrong with probability under `2^{-64}`.

EXAMPLES::

    sage: from sage_rpm import linalg
    sage: A = random_matrix(GF(2^61 - 1), 30, 50)
    sage: linalg.rref(A) == A.rref()
    True
"""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_integer_dense import Matrix_integer_dense
from sage.rings.integer import Integer

from .._basics.rings import check_matrix
from .._basics.strategy import check_proof
from .._native.doors import goes_to_sage
from . import _calls, _sizes
from ._manners import is_ranked_by_flint
from ._polynomials import charpoly, minpoly

__all__ = [
    "charpoly",
    "determinant",
    "extended_echelon_form",
    "inverse",
    "left_kernel_matrix",
    "minpoly",
    "pivot_rows",
    "pivots",
    "product",
    "rank",
    "right_kernel_matrix",
    "rref",
    "solve_left",
    "solve_right",
]

_RANK = _calls.door("rank")
_PIVOTS = _calls.door("pivots")
_PIVOT_ROWS = _calls.door("pivot_rows")
_RREF = _calls.door("rref")
_RIGHT_KERNEL_MATRIX = _calls.door("right_kernel_matrix")
_LEFT_KERNEL_MATRIX = _calls.door("left_kernel_matrix")
_SOLVE_RIGHT = _calls.door("solve_right")
_SOLVE_LEFT = _calls.door("solve_left")
_INVERSE = _calls.door("inverse")
_DETERMINANT = _calls.door("determinant")
_INTEGER_RANK = _calls.door_to_integer_rank()
_PRODUCT_SIZES = _sizes.gate("product")


def rank(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the rank, as ``A.rank()`` does. Over ``ZZ`` it is proved, which Sage's is not.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: A = matrix(QQ, [[0, 1, 2], [0, 2, 4], [0, 1, 3]])
        sage: linalg.rank(A)
        2
    """
    if type(A) is Matrix_integer_dense and not args and kwds in ({}, {"algorithm": "modp"}):
        value = _INTEGER_RANK.enter(A, (), {"algorithm": "flint"}, proof)
        return value if is_ranked_by_flint(A) or 0 in A.dimensions() else Integer(value)
    return _RANK.enter(A, args, kwds, proof)


def pivots(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the first independent columns, as ``A.pivots()`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: A = matrix(QQ, [[0, 1, 2], [0, 2, 4], [0, 1, 3]])
        sage: linalg.pivots(A)
        (1, 2)
    """
    return _PIVOTS.enter(A, args, kwds, proof)


def pivot_rows(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the first independent rows, as ``A.pivot_rows()`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: A = matrix(QQ, [[0, 1, 2], [0, 2, 4], [0, 1, 3]])
        sage: linalg.pivot_rows(A)
        (0, 2)
    """
    return _PIVOT_ROWS.enter(A, args, kwds, proof)


def rref(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the reduced row echelon form over the fraction field, as ``A.rref()`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.rref(matrix(ZZ, [[2, 1], [4, 2]]))
        [  1 1/2]
        [  0   0]
    """
    return _RREF.enter(A, args, kwds, proof)


def extended_echelon_form(
    A: Any, subdivide: bool = False, *, proof: bool | None = None, **kwds: Any
) -> Any:
    r"""
    Return the echelon form of ``A`` beside the identity, as ``A.extended_echelon_form()`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.extended_echelon_form(matrix(GF(7), [[1, 2], [2, 4]]), subdivide=True)
        [1 2|0 4]
        [---+---]
        [0 0|1 3]
    """
    return _calls.extended_echelon_form(A, subdivide, kwds, proof)


def right_kernel_matrix(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return a basis of the ``v`` with ``A * v == 0``, as ``A.right_kernel_matrix()`` does.

    Over a field the default basis is in reduced echelon form. With ``basis='computed'`` it may be
    another than Sage's. Over ``ZZ`` the kernel is a lattice, which Sage computes.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: A = matrix(QQ, [[0, 1, 2], [0, 2, 4], [0, 1, 3]])
        sage: linalg.right_kernel_matrix(A)
        [1 0 0]
    """
    return _RIGHT_KERNEL_MATRIX.enter(A, args, _calls.with_proof(A, kwds, proof), proof)


def left_kernel_matrix(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return a basis of the ``v`` with ``v * A == 0``, as ``A.left_kernel_matrix()`` does.

    Over a field the default basis is in reduced echelon form. With ``basis='computed'`` it may be
    another than Sage's. Over ``ZZ`` the kernel is a lattice, which Sage computes.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: A = matrix(QQ, [[0, 1, 2], [0, 2, 4], [0, 1, 3]])
        sage: linalg.left_kernel_matrix(A)
        [   1 -1/2    0]
    """
    if not hasattr(A, "left_kernel_matrix"):  # in Sage 9.5
        check_matrix(A)
        return right_kernel_matrix(A.transpose(), *args, proof=proof, **kwds)
    return _LEFT_KERNEL_MATRIX.enter(A, args, _calls.with_proof(A, kwds, proof), proof)


def solve_right(A: Any, B: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return an ``X`` with ``A * X == B``, as ``A.solve_right(B)`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``B`` -- a vector or a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.solve_right(matrix(ZZ, [[1, 2], [3, 4]]), vector([1, 1]))
        (-1, 1)
    """
    A, B = _calls.over_one_ring(A, B)
    return _SOLVE_RIGHT.enter(A, (B, *args), kwds, proof)


def solve_left(A: Any, B: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return an ``X`` with ``X * A == B``, as ``A.solve_left(B)`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``B`` -- a vector or a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.solve_left(matrix(ZZ, [[1, 2], [3, 4]]), vector([1, 1]))
        (-1/2, 1/2)
    """
    A, B = _calls.over_one_ring(A, B)
    return _SOLVE_LEFT.enter(A, (B, *args), kwds, proof)


def inverse(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the inverse over the fraction field, as ``A.inverse()`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.inverse(matrix(ZZ, [[1, 2], [3, 4]]))
        [  -2    1]
        [ 3/2 -1/2]
    """
    return _INVERSE.enter(A, args, kwds, proof)


def determinant(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the determinant, as ``A.determinant()`` does.

    INPUT:

    - ``A`` -- a matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.determinant(matrix(GF(7), [[1, 2], [3, 4]]))
        5
    """
    return _DETERMINANT.enter(A, args, kwds, proof)


def product(A: Any, B: Any, *, proof: bool | None = None) -> Any:
    r"""
    Return ``A * B``. Over cyclotomic fields it is right where Sage's is not.

    INPUT:

    - ``A`` -- a matrix
    - ``B`` -- a matrix, or anything else that ``A`` can be multiplied by
    - ``proof`` -- has no effect, since a product is always exact

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: A = matrix(GF(7), [[1, 2], [3, 4]])
        sage: linalg.product(A, A)
        [0 3]
        [1 1]
    """
    if proof is not None:
        check_proof(proof)
    return A * B if goes_to_sage(A, B, _PRODUCT_SIZES) else _calls.product(A, B)
