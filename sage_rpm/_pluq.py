"""The object that ``pluq()`` returns."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ._basics.interrupts import at_safe_points
from ._basics.strategy import COLUMN_PROFILE, ROW_PROFILE, describe
from ._engines.seam import Elimination
from ._forms import echelon, factors, profiles, solving, stacking
from ._saving.state import from_state, to_state


class PLUQ:
    r"""
    A decomposition `A = PLUQ` of an `m \times n` matrix of rank `r`, as returned by :func:`pluq`.

    It unpacks into its factors: permutation matrices `P` and `Q`, an `m \times r` unit lower
    trapezoidal `L`, and an `r \times n` upper trapezoidal `U` with a non-zero diagonal. Its methods
    answer questions about `A` with no new elimination. A question that the strategy does not
    guarantee to answer is a ``ValueError``.

    The object is immutable and does not follow later changes to `A`. Every matrix that it returns
    is fresh, mutable, and sparse if `A` is.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]])
        sage: F = A.pluq(); F
        PLUQ of a 3 x 3 matrix of rank 2 over Rational Field (lexicographic search with rotations)
        sage: P, L, U, Q = F
        sage: L
        [1 0]
        [0 1]
        [5 2]
        sage: U
        [1 0 0]
        [0 2 3]
        sage: A == P * L * U * Q
        True
        sage: loads(dumps(F)) == F
        True
    """

    # Pickles name this class by its module, so neither can be renamed.
    __slots__ = ("_elimination",)
    _elimination: Elimination

    def __init__(self, elimination: Elimination) -> None:
        if not isinstance(elimination, Elimination):
            raise TypeError("a PLUQ is made by A.pluq()")
        object.__setattr__(self, "_elimination", elimination)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a PLUQ is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a PLUQ is immutable")

    def __repr__(self) -> str:
        e = self._elimination
        ring = " ".join(repr(e.parent.base_ring()).split())
        return (
            f"PLUQ of a {e.nrows} x {e.ncols} matrix of rank {e.rank} over {ring} "
            f"({describe(e.options.strategy)})"
        )

    def __iter__(self) -> Iterator[Any]:
        return factors.pluq_factors(self._elimination)

    @at_safe_points
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PLUQ):
            return NotImplemented
        if self._elimination is other._elimination:
            return True
        return self._outline() == other._outline() and all(a == b for a, b in zip(self, other))

    def __hash__(self) -> int:
        return hash(self._outline())

    def _outline(self) -> tuple[Any, ...]:
        e = self._elimination
        return e.parent.base_ring(), e.nrows, e.ncols, e.options.strategy, self.pivots()

    def __copy__(self) -> PLUQ:
        return self

    def __deepcopy__(self, memo: Any) -> PLUQ:
        return self

    @at_safe_points
    def __getstate__(self) -> dict[str, Any]:
        return to_state(self._elimination)

    @at_safe_points
    def __setstate__(self, state: dict[str, Any]) -> None:
        object.__setattr__(self, "_elimination", from_state(state))

    def rank(self, nrows: int | None = None, ncols: int | None = None) -> int:
        """
        Return the rank of ``A[:nrows, :ncols]``.

        INPUT:

        - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all. Leaving out rows needs a
          strategy that reveals the row rank profile, and columns the column rank profile.

        OUTPUT: an integer

        EXAMPLES::

            sage: import sage_rpm
            sage: F = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]]).pluq()
            sage: F.rank(), F.rank(3, 2), F.rank(1, 2)
            (2, 1, 0)
        """
        return profiles.rank(self._elimination, nrows, ncols)

    def row_rank_profile(
        self, nrows: int | None = None, ncols: int | None = None
    ) -> tuple[int, ...]:
        """
        Return the row rank profile of ``A[:nrows, :ncols]``.

        INPUT:

        - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all. The strategy must reveal
          the row rank profile and, to leave out columns, the rank profile matrix.

        OUTPUT: the increasing tuple of the rows that are independent of those above them

        EXAMPLES::

            sage: import sage_rpm
            sage: F = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]]).pluq()
            sage: F.row_rank_profile(), F.row_rank_profile(ncols=2)
            ((0, 1), (1,))
        """
        return profiles.row_profile(self._elimination, nrows, ncols)

    def column_rank_profile(
        self, nrows: int | None = None, ncols: int | None = None
    ) -> tuple[int, ...]:
        """
        Return the column rank profile of ``A[:nrows, :ncols]``.

        INPUT:

        - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all. The strategy must reveal
          the column rank profile and, to leave out rows, the rank profile matrix.

        OUTPUT: the increasing tuple of the columns that are independent of those to their left

        EXAMPLES::

            sage: import sage_rpm
            sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]])
            sage: A.pluq().column_rank_profile(), A.pluq().column_rank_profile(nrows=1)
            ((0, 2), (2,))
            sage: A.pluq(search='row').column_rank_profile()
            Traceback (most recent call last):
            ...
            ValueError: the column rank profile needs a strategy that reveals the
            column_rank_profile, but row search with rotations reveals only the row_rank_profile
        """
        return profiles.column_profile(self._elimination, nrows, ncols)

    def pivots(self) -> tuple[tuple[int, int], ...]:
        """
        Return the positions of the pivots in ``A``.

        OUTPUT: a tuple of pairs ``(i, j)``, in the order of the elimination

        EXAMPLES::

            sage: import sage_rpm
            sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
            sage: A.pluq().pivots()
            ((0, 2), (1, 0))
            sage: A.pluq(search='reverse_lexicographic').pivots()
            ((1, 0), (0, 2))
        """
        return tuple(zip(self._elimination.pivot_rows, self._elimination.pivot_cols))

    def pivoting_matrix(self, sparse: bool | None = None) -> Any:
        """
        Return the matrix with a one at each pivot and zeros elsewhere.

        It is the rank profile matrix whenever :meth:`reveals` says so.

        INPUT:

        - ``sparse`` -- boolean, or ``None`` (default) to follow ``A``

        OUTPUT: a matrix with the shape and the base ring of ``A``

        EXAMPLES:

        Example 4 of the paper. Row search finds the right rows, but not the right columns::

            sage: import sage_rpm
            sage: A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
            sage: A.pluq().pivoting_matrix()
            [1 0 0 0]
            [0 0 1 0]
            [0 0 0 0]
            [0 1 0 0]
            sage: A.pluq(search='row').pivoting_matrix()
            [0 0 1 0]
            [1 0 0 0]
            [0 0 0 0]
            [0 0 0 1]

        The paper ends on the other candidate of the last row, as ``choose`` can::

            sage: picks = iter([(0, 2), (1, 0), (3, 1)])
            sage: steps = sage_rpm.elimination_steps(A, search='row', choose=lambda _: next(picks))
            sage: matrix(QQ, 4, 4, {step.pivot: 1 for step in steps})
            [0 0 1 0]
            [1 0 0 0]
            [0 0 0 0]
            [0 1 0 0]

        Remark 2 of the paper. A transposition of columns misleads the lexicographic search::

            sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
            sage: A.rank_profile_matrix()
            [0 0 1]
            [1 0 0]
            sage: A.pluq(row_permutation='transposition',
            ....:        column_permutation='transposition').pivoting_matrix()
            [0 0 1]
            [0 1 0]
        """
        return factors.pivoting_matrix(self._elimination, sparse)

    def reveals(self) -> tuple[str, ...]:
        """
        Return what the strategy guarantees that its pivots show, whatever the matrix.

        OUTPUT: a tuple out of ``'row_rank_profile'``, ``'column_rank_profile'`` and
        ``'rank_profile_matrix'``, in that order

        EXAMPLES::

            sage: import sage_rpm
            sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
            sage: A.pluq().reveals()
            ('row_rank_profile', 'column_rank_profile', 'rank_profile_matrix')
            sage: A.pluq(column_permutation='transposition').reveals()
            ('row_rank_profile',)
        """
        return self._elimination.options.strategy.reveals()

    def preserves(self) -> tuple[str, ...]:
        """
        Return whose order the strategy keeps among those that hold no pivot.

        OUTPUT: a tuple out of ``'rows'`` and ``'columns'``, in that order

        EXAMPLES::

            sage: import sage_rpm
            sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
            sage: A.pluq().preserves()
            ('rows', 'columns')
            sage: A.pluq(row_permutation='transposition').preserves()
            ('columns',)
        """
        return self._elimination.options.strategy.preserves()

    def row_echelon_form(
        self, nrows: int | None = None, ncols: int | None = None, reduced: bool = False
    ) -> Any:
        """
        Return a row echelon form of ``A[:nrows, :ncols]``.

        INPUT:

        - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all. The strategy must reveal
          the column rank profile and, to leave out rows, the rank profile matrix.
        - ``reduced`` -- boolean (default: ``False``); whether to return the reduced form, which is
          Sage's ``rref()``, rather than rows of `UQ`

        OUTPUT: an ``nrows`` by ``ncols`` matrix over the fraction field

        EXAMPLES::

            sage: import sage_rpm
            sage: F = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]]).pluq()
            sage: F.row_echelon_form()
            [2 3 0]
            [0 0 1]
            [0 0 0]
            sage: F.row_echelon_form(2, 2, reduced=True)
            [  1 3/2]
            [  0   0]
        """
        e = self._elimination
        shape = profiles.revealed_shape(e, "row echelon form", COLUMN_PROFILE, nrows, ncols)
        return echelon.echelon_form(e, "right", *shape, reduced)

    def column_echelon_form(
        self, nrows: int | None = None, ncols: int | None = None, reduced: bool = False
    ) -> Any:
        """
        Return a column echelon form of ``A[:nrows, :ncols]``.

        INPUT:

        - ``nrows``, ``ncols`` -- integers, or ``None`` (default) for all. The strategy must reveal
          the row rank profile and, to leave out columns, the rank profile matrix.
        - ``reduced`` -- boolean (default: ``False``); whether to return the reduced form rather
          than columns of `PL`

        OUTPUT: an ``nrows`` by ``ncols`` matrix over the fraction field

        EXAMPLES::

            sage: import sage_rpm
            sage: F = matrix(QQ, [[1, 2, 3], [2, 4, 7], [3, 6, 10]]).pluq()
            sage: F.column_echelon_form()
            [1 0 0]
            [2 1 0]
            [3 1 0]
            sage: F.column_echelon_form(reduced=True)
            [1 0 0]
            [0 1 0]
            [1 1 0]
        """
        e = self._elimination
        shape = profiles.revealed_shape(e, "column echelon form", ROW_PROFILE, nrows, ncols)
        return echelon.echelon_form(e, "left", *shape, reduced)

    def determinant(self) -> Any:
        """
        Return the determinant of ``A``, which must be square.

        OUTPUT: an element of the base ring of ``A``

        EXAMPLES::

            sage: import sage_rpm
            sage: matrix(ZZ, [[0, 2], [3, 4]]).pluq().determinant()
            -6
        """
        return solving.determinant(self._elimination)

    def inverse(self) -> Any:
        """
        Return the inverse of ``A``, which must be square and of full rank.

        OUTPUT: a matrix over the fraction field

        EXAMPLES::

            sage: import sage_rpm
            sage: matrix(ZZ, [[0, 2], [3, 4]]).pluq().inverse()
            [-2/3  1/3]
            [ 1/2    0]
            sage: matrix(ZZ, [[1, 2], [2, 4]]).pluq().inverse()
            Traceback (most recent call last):
            ...
            ZeroDivisionError: input matrix must be nonsingular
        """
        return solving.inverse(self._elimination)

    def solve_right(self, B: Any) -> Any:
        """
        Return an ``X`` with ``A * X == B``.

        The unknowns of the columns that hold no pivot are zero, so a strategy that reveals the
        column rank profile gives the solution that Sage does.

        INPUT:

        - ``B`` -- a vector or a matrix. If its entries lie outside the fraction field, the system
          is solved anew over the ring that holds both sides.

        OUTPUT: a vector or a matrix, as ``B`` is

        EXAMPLES::

            sage: import sage_rpm
            sage: F = matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]]).pluq()
            sage: F.solve_right(vector([1, 1, 7]))
            (1/2, 0, 1)
            sage: F.solve_right(vector([1, 1, 8]))
            Traceback (most recent call last):
            ...
            ValueError: matrix equation has no solutions
        """
        return solving.solve(self._elimination, B, "right")

    def solve_left(self, B: Any) -> Any:
        """
        Return an ``X`` with ``X * A == B``.

        The unknowns of the rows that hold no pivot are zero, so a strategy that reveals the row
        rank profile gives the solution that Sage does.

        INPUT:

        - ``B`` -- a vector or a matrix. If its entries lie outside the fraction field, the system
          is solved anew over the ring that holds both sides.

        OUTPUT: a vector or a matrix, as ``B`` is

        EXAMPLES::

            sage: import sage_rpm
            sage: A = matrix(GF(7), [[0, 0, 1], [2, 3, 0], [4, 6, 5]])
            sage: A.pluq().solve_left(A)
            [1 0 0]
            [0 1 0]
            [5 2 0]
        """
        return solving.solve(self._elimination, B, "left")

    def right_kernel_matrix(self) -> Any:
        """
        Return a basis of the vectors ``x`` with ``A * x == 0``.

        OUTPUT: a matrix over the fraction field with the basis as its rows. On the columns that
        hold no pivot it is the identity.

        EXAMPLES::

            sage: import sage_rpm
            sage: matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]]).pluq().right_kernel_matrix()
            [-3/2    1    0]
        """
        return echelon.kernel(self._elimination, "right")

    def left_kernel_matrix(self) -> Any:
        """
        Return a basis of the vectors ``x`` with ``x * A == 0``.

        OUTPUT: a matrix over the fraction field with the basis as its rows. On the columns that
        stand for the rows of ``A`` with no pivot it is the identity.

        EXAMPLES::

            sage: import sage_rpm
            sage: matrix(QQ, [[0, 0, 1], [2, 3, 0], [4, 6, 5]]).pluq().left_kernel_matrix()
            [-5 -2  1]
        """
        return echelon.kernel(self._elimination, "left")

    def stack(self, B: Any) -> PLUQ:
        """
        Return what ``A.stack(B).pluq()`` does, without eliminating ``A`` again.

        This decomposition must have the default strategy. It is not changed.

        Over ``ZZ``, ``QQ``, number fields and polynomials, and for a sparse matrix, the pivots are
        found without the factors, which cost far more. There the pivots of the whole are found
        anew in that way, if it is the quicker.

        INPUT:

        - ``B`` -- a matrix or a vector. If its entries lie outside the fraction field, the whole is
          eliminated anew over the ring that holds both.

        OUTPUT: a :class:`PLUQ`

        EXAMPLES::

            sage: import sage_rpm
            sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
            sage: F = A.pluq()
            sage: F.stack(vector([4, 6, 5])).rank(), F.stack(vector([4, 7, 5])).rank()
            (2, 3)
            sage: F.stack(A) == A.stack(A).pluq()
            True
        """
        return PLUQ(stacking.stack(self._elimination, B))
