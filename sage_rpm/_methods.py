"""The public functions of a matrix. Each is also a method of every Sage matrix."""

from __future__ import annotations

from typing import Any

from ._basics.strategy import DEFAULT_OPTIONS, Options, check_options, check_proof
from ._engines.cache import default_elimination, profile_elimination
from ._engines.routes import eliminate
from ._forms import cells, factors, profiles
from ._forms.groups import matrix_of
from ._pluq import PLUQ


def rank_profile_matrix(A: Any, sparse: bool | None = None, proof: bool | None = None) -> Any:
    """
    Return the rank profile matrix of ``A``.

    It is the only matrix of zeros and ones, with at most a single one in each row and column,
    whose leading submatrices all have the same ranks as those of ``A``.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain, or an element of a matrix group
    - ``sparse`` -- boolean, or ``None`` (default) to follow ``A``
    - ``proof`` -- boolean or ``None`` (default); see :func:`pluq`

    OUTPUT: a matrix in ``A.parent()``, unless ``sparse`` says otherwise

    EXAMPLES:

    Example 1 of the paper::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
        sage: R = A.rank_profile_matrix(); R
        [1 0 0 0]
        [0 0 1 0]
        [0 0 0 0]
        [0 1 0 0]
        sage: all(A[:i, :j].rank() == R[:i, :j].rank() for i in range(5) for j in range(5))
        True

    It depends on the field::

        sage: A.change_ring(GF(3)).rank_profile_matrix()
        [1 0 0 0]
        [0 0 0 0]
        [0 0 1 0]
        [0 1 0 0]

    A sparse matrix stays sparse, however large it is::

        sage: S = matrix(GF(7), 10^5, 10^5, {(3, 99999): 1, (5, 99999): 2, (5, 7): 3})
        sage: sorted(S.rank_profile_matrix().dict())
        [(3, 99999), (5, 7)]

    Entries must be exact::

        sage: A.change_ring(RDF).rank_profile_matrix()
        Traceback (most recent call last):
        ...
        TypeError: rank profiles need an exact zero test, which Real Double Field does not have; ...
    """
    return factors.pivoting_matrix(default_elimination(matrix_of(A), check_proof(proof)), sparse)


def row_rank_profile(
    A: Any, nrows: int | None = None, ncols: int | None = None, proof: bool | None = None
) -> tuple[int, ...]:
    """
    Return the row rank profile of ``A[:nrows, :ncols]``.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain
    - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all
    - ``proof`` -- boolean or ``None`` (default); see :func:`pluq`

    OUTPUT: the increasing tuple of the rows that are independent of those above them

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(GF(7), [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
        sage: A.row_rank_profile()
        (0, 1, 3)
        sage: A.row_rank_profile(4, 2)
        (0, 3)
    """
    if ncols is None:  # the profile of all the rows holds that of the first ones
        return profiles.row_profile(profile_elimination(A, "rows", check_proof(proof)), nrows, None)
    return profiles.row_profile(default_elimination(A, check_proof(proof)), nrows, ncols)


def column_rank_profile(
    A: Any, nrows: int | None = None, ncols: int | None = None, proof: bool | None = None
) -> tuple[int, ...]:
    """
    Return the column rank profile of ``A[:nrows, :ncols]``.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain
    - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all
    - ``proof`` -- boolean or ``None`` (default); see :func:`pluq`

    OUTPUT: the increasing tuple of the columns that are independent of those to their left

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(GF(7), [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
        sage: A.column_rank_profile()
        (0, 1, 2)
        sage: A.column_rank_profile(nrows=3)
        (0, 2)
    """
    if nrows is None:
        e = profile_elimination(A, "columns", check_proof(proof))
        return profiles.column_profile(e, None, ncols)
    return profiles.column_profile(default_elimination(A, check_proof(proof)), nrows, ncols)


def pluq(
    A: Any,
    search: str | None = None,
    row_permutation: str = "rotation",
    column_permutation: str = "rotation",
    algorithm: str = "auto",
    threshold: int | None = None,
    proof: bool | None = None,
) -> PLUQ:
    """
    Return a decomposition ``A == P * L * U * Q``.

    With the defaults it is that of the paper's Algorithm 1, entry for entry, on every machine. That
    one is computed once for as long as ``A`` is unchanged.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain

    - ``search`` -- how the pivot is found. It is the non-zero entry ``(i, j)`` of the remaining
      matrix, as permuted so far, with the least key:

      - ``'lexicographic'`` -- ``(i, j)``: the leftmost of the first non-zero row
      - ``'reverse_lexicographic'`` -- ``(j, i)``: the topmost of the first non-zero column
      - ``'product'`` -- ``(max(i, j), i, j)``: the first, row by row, of the smallest non-zero
        leading square
      - ``'row'`` -- ``(i, -j)``: the rightmost of the first non-zero row
      - ``'column'`` -- ``(j, -i)``: the lowest of the first non-zero column
      - ``None`` (default) -- lexicographic, or product under ``algorithm='tile'``

    - ``row_permutation``, ``column_permutation`` -- how the pivot reaches the diagonal:
      ``'rotation'`` (default), which keeps the order of the others, or ``'transposition'``

    - ``algorithm`` -- how the work is scheduled:

      - ``'auto'`` (default), ``'right_looking'`` -- for every strategy
      - ``'slab'``, ``'crout'`` -- for either lexicographic search, with rotations
      - ``'tile'``, ``'left_looking'`` -- for product search, with rotations

      The factors depend on the strategy alone, except under ``'tile'``. That takes its pivots in
      the order of its four recursive calls, which depends on the rank profile matrix and on
      ``threshold``. Factors that are made of Sage's own elements are always computed
      right-looking.

    - ``threshold`` -- the size at which ``'slab'`` and ``'tile'`` hand over to their base case:
      ``None`` (default) for a tuned one, and 1 for the pure recursion

    - ``proof`` -- whether the pivots must be proved. ``None`` (default) follows Sage's
      ``proof.linear_algebra()``, which is true unless it was turned off. With ``False``, they may
      be wrong with probability under `2^{-64}`, whatever the matrix. That can be quicker over
      ``ZZ``, ``QQ``, number fields and polynomials, and changes nothing over a finite field. Sage's
      random state is neither read nor moved.

    OUTPUT: a :class:`PLUQ`, whose factors are over the fraction field of the base ring

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(GF(7), [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
        sage: P, L, U, Q = A.pluq()
        sage: L
        [1 0 0]
        [4 1 0]
        [0 0 1]
        [0 2 0]
        sage: U
        [2 3 0 0]
        [0 2 0 0]
        [0 0 2 1]
        sage: A == P * L * U * Q
        True

    Each search takes its own path::

        sage: A = matrix(QQ, [[0, 0, 0, 1, 1], [0, 1, 1, 1, 1], [1, 1, 1, 1, 1], [1, 2, 3, 4, 5]])
        sage: for search in ['lexicographic', 'reverse_lexicographic', 'product', 'row', 'column']:
        ....:     print(A.pluq(search=search).pivots()[0], search)
        (0, 3) lexicographic
        (2, 0) reverse_lexicographic
        (1, 1) product
        (0, 4) row
        (3, 0) column
        sage: A.pluq(algorithm='tile', threshold=1).pivoting_matrix() == A.rank_profile_matrix()
        True

    A rank below full needs a proof, which can be waived::

        sage: A = random_matrix(ZZ, 60, 59, x=10^20) * random_matrix(ZZ, 59, 60, x=10^20)
        sage: A.pluq(proof=False).rank()
        59
    """
    options = check_options(search, row_permutation, column_permutation, algorithm, threshold)
    if options == DEFAULT_OPTIONS:
        return PLUQ(default_elimination(A, check_proof(proof)))
    return PLUQ(eliminate(A, options, check_proof(proof)))


def leu(A: Any) -> tuple[Any, Any, Any]:
    r"""
    Return the LEU decomposition ``A == L * E * U`` that the default :func:`pluq` gives.

    INPUT:

    - ``A`` -- an `m \times n` matrix over an exact field or integral domain, or an element of a
      matrix group

    OUTPUT: ``(L, E, U)`` over the fraction field. ``L`` is `m \times m` unit lower triangular,
    ``E`` is the rank profile matrix, and ``U`` is `n \times n` upper triangular and invertible.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
        sage: L, E, U = A.leu()
        sage: L
        [   1    0    0    0]
        [ 1/2    1    0    0]
        [   0 -8/3    1    0]
        [   0    0    0    1]
        sage: U
        [   2    0    3    0]
        [   0    2    0    1]
        [   0    0 -3/2    0]
        [   0    0    0    1]
        sage: A == L * E * U and E == A.rank_profile_matrix()
        True
    """
    return factors.leu(default_elimination(matrix_of(A)))


def bruhat(A: Any, borel: str = "upper") -> tuple[Any, Any, Any]:
    r"""
    Return the Bruhat decomposition ``A == V * P * U``.

    It is the :func:`leu` of ``A`` with its rows reversed, which takes an elimination of its own.

    INPUT:

    - ``A`` -- an `m \times n` matrix of rank `r` over an exact field or integral domain, or an
      element of a matrix group

    - ``borel`` -- ``'upper'`` (default) or ``'lower'``; which kind of triangular matrix the outer
      factors are

    OUTPUT: ``(V, P, U)`` over the fraction field. ``V`` is `m \times m` unit upper triangular,
    ``P`` is an `m \times n` `r`-sub-permutation matrix, and ``U`` is `n \times n` upper triangular
    and invertible. With ``'lower'``, they are the factors of ``A[::-1, ::-1]``, each reversed in
    the same way, so ``V`` and ``U`` are lower triangular.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[1, 2], [3, 4]])
        sage: V, P, U = A.bruhat()
        sage: V
        [  1 1/3]
        [  0   1]
        sage: P
        [0 1]
        [1 0]
        sage: U
        [  3   4]
        [  0 2/3]
        sage: A == V * P * U
        True

    Between lower triangular matrices::

        sage: V, P, U = A.bruhat(borel='lower')
        sage: V
        [1 0]
        [2 1]
        sage: U
        [1 0]
        [1 2]
        sage: A == V * P * U
        True
    """
    return cells.decomposition(matrix_of(A), borel)


def bruhat_permutation(A: Any, borel: str = "upper") -> Any:
    r"""
    Return the permutation `w` whose Bruhat cell `BwB` holds ``A``.

    It takes one elimination, and builds none of the factors.

    INPUT:

    - ``A`` -- a square matrix over an exact field or integral domain that is invertible over the
      fraction field, or an element of a matrix group. The cell is always that in `GL_n`.

    - ``borel`` -- ``'upper'`` (default) or ``'lower'``; which triangular matrices make up `B`

    OUTPUT: the ``Permutation`` whose ``to_matrix()`` is the middle factor of :func:`bruhat`. Like
    every ``Permutation`` it counts from 1: column `j` of that factor has its one in row `w(j)`.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[1, 2, 3], [4, 5, 6], [0, 7, 8]])
        sage: w = A.bruhat_permutation(); w
        [2, 3, 1]
        sage: w.to_matrix() == A.bruhat()[1]
        True
        sage: A.bruhat_permutation(borel='lower')
        [3, 2, 1]

    The closure of a cell holds the cells below it in the Bruhat order::

        sage: A[2, 1] = 0
        sage: v = A.bruhat_permutation(); v
        [2, 1, 3]
        sage: v.bruhat_lequal(w)
        True

    The function takes an element of a matrix group as well::

        sage: g = GL(2, GF(7))([[1, 2], [3, 4]])  # optional - sage.libs.gap
        sage: sage_rpm.bruhat_permutation(g)      # optional - sage.libs.gap
        [2, 1]

    A singular matrix lies in no cell::

        sage: matrix(QQ, [[1, 2], [2, 4]]).bruhat_permutation()
        Traceback (most recent call last):
        ...
        ValueError: bruhat_permutation() needs an invertible matrix, but this one is 2 x 2 of
        rank 1; bruhat() takes any matrix
    """
    return cells.permutation(matrix_of(A), borel)


def generalized_bruhat(A: Any) -> tuple[Any, Any, Any]:
    r"""
    Return the generalized Bruhat decomposition ``A == X * F * Y``.

    INPUT:

    - ``A`` -- an `m \times n` matrix of rank `r` over an exact field or integral domain

    OUTPUT: ``(X, F, Y)`` over the fraction field. ``X`` is `m \times r` in column echelon form,
    ``F`` is an `r \times r` permutation matrix, and ``Y`` is `r \times n` in row echelon form.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]])
        sage: X, F, Y = A.generalized_bruhat()
        sage: X
        [1 0]
        [0 1]
        [5 2]
        sage: F
        [0 1]
        [1 0]
        sage: Y
        [2 3 0]
        [0 0 1]
        sage: A == X * F * Y
        True
    """
    return factors.generalized_bruhat(default_elimination(A))


def plu(A: Any) -> tuple[Any, Any, Any]:
    r"""
    Return the decomposition ``A == P * L * U`` whose ``P`` shows the rank profile matrix.

    It takes an elimination of its own, with reverse lexicographic search.

    INPUT:

    - ``A`` -- an `m \times n` matrix of rank `r` over an exact field or integral domain, whose
      first `r` columns are independent

    OUTPUT: ``(P, L, U)`` over the fraction field. ``P`` is an `m \times m` permutation matrix whose
    first `r` columns are those of the rank profile matrix, ``L`` is `m \times r` unit lower
    trapezoidal, and ``U`` is `r \times n` upper trapezoidal.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[0, 1, 2], [3, 4, 5], [3, 5, 7]])
        sage: P, L, U = A.plu()
        sage: A == P * L * U and P[:, :2] == A.rank_profile_matrix()[:, :2]
        True
        sage: matrix(QQ, [[0, 1]]).plu()
        Traceback (most recent call last):
        ...
        ValueError: plu() needs a generic column rank profile, but the first 1 column(s) of this
        matrix of rank 1 are dependent; use pluq()
    """
    e = eliminate(A, Options(search="reverse_lexicographic"))
    profiles.require_generic(e.pivot_cols, "plu", "column")
    return factors.row_permutation(e), factors.lower(e), factors.upper(e)


def lup(A: Any) -> tuple[Any, Any, Any]:
    r"""
    Return the decomposition ``A == L * U * P`` whose ``P`` shows the rank profile matrix.

    INPUT:

    - ``A`` -- an `m \times n` matrix of rank `r` over an exact field or integral domain, whose
      first `r` rows are independent

    OUTPUT: ``(L, U, P)`` over the fraction field. ``L`` is `m \times r` unit lower trapezoidal,
    ``U`` is `r \times n` upper trapezoidal, and ``P`` is an `n \times n` permutation matrix whose
    first `r` rows are those of the rank profile matrix.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]])
        sage: L, U, P = A.lup()
        sage: P
        [0 0 1]
        [1 0 0]
        [0 1 0]
        sage: A == L * U * P and P[:2] == A.rank_profile_matrix()[:2]
        True
    """
    e = default_elimination(A)
    profiles.require_generic(e.pivot_rows, "lup", "row")
    return factors.lower(e), factors.upper(e), factors.column_permutation(e)
