"""The plain elimination, recorded pivot by pivot."""

from __future__ import annotations

from typing import Any

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import Position, check_strategy, describe
from .._engines.stepwise import Choose, StepwiseElimination
from .._native.core import require_memory
from .._native.interrupts import safe_points
from .claims import missed_claims
from .scenes import Board, narrate, verdict
from .views import Step, Steps


def pivot_candidates(A: Any, search: str) -> list[Position]:
    r"""
    Return the positions that ``search`` allows as the first pivot of ``A``.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain

    - ``search`` -- ``'lexicographic'``, ``'reverse_lexicographic'``, ``'product'``, ``'row'`` or
      ``'column'``

    OUTPUT: the sorted list of the non-zero positions ``(i, j)`` that are minimal for that order

    EXAMPLES:

    The pattern of Example 2 of the paper::

        sage: from sage_rpm import pivot_candidates
        sage: A = matrix(QQ, [[0,0,0,1,1], [0,1,1,1,1], [1,1,1,1,1], [1,1,1,1,1]])
        sage: pivot_candidates(A, 'row')
        [(0, 3), (0, 4)]
        sage: pivot_candidates(A, 'column')
        [(2, 0), (3, 0)]
        sage: pivot_candidates(A, 'lexicographic')
        [(0, 3)]
        sage: pivot_candidates(A, 'reverse_lexicographic')
        [(2, 0)]
        sage: pivot_candidates(A, 'product')
        [(0, 3), (1, 1), (2, 0)]
    """
    with safe_points:
        return StepwiseElimination(ElementMatrix.of(A), check_strategy(search)).candidates()


def elimination_steps(
    A: Any,
    search: str | None = None,
    row_permutation: str = "rotation",
    column_permutation: str = "rotation",
    choose: Choose | None = None,
) -> Steps:
    r"""
    Return the elimination of ``A``, one step a pivot.

    It runs on Sage elements and keeps every working matrix: it is meant for matrices that fit on
    a blackboard.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain

    - ``search``, ``row_permutation``, ``column_permutation`` -- the strategy, as for
      :func:`pluq`

    - ``choose`` -- a function that takes the list of candidates and returns one of them; by default
      the choice is that of :func:`pluq`

    OUTPUT:

    A sequence of steps, each with ``candidates``, ``pivot`` and ``matrix``. The sequence, its
    slices and each step print, render in Jupyter, and have ``latex()``, ``plot()`` and
    ``animate()``. In print, ``[x]`` is the pivot, ``(x)`` is another candidate, and ``r0`` and
    ``c0`` label row 0 and column 0 of ``A`` wherever they have moved.

    EXAMPLES:

    Remark 2 of the paper, where a transposition loses the column rank profile::

        sage: from sage_rpm import elimination_steps
        sage: A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
        sage: elimination_steps(A, column_permutation='transposition')
        Lexicographic search with row rotations and column transpositions: 2 x 3, rank 2
        <BLANKLINE>
        Step 1: pivot (0, 2), the only candidate
        r0 stays; c2 swaps with c0
             c0 c1 c2             c2  c1 c0
          r0  0  0 [1]         r0 [1]| 0  0
          r1  2  3  0   -->       ---+------
                               r1  0 | 3  2
        <BLANKLINE>
        Step 2: pivot (1, 1), the only candidate
        r1 stays; c1 stays
             c2  c1 c0             c2 c1 c0
          r0  1 | 0  0   -->    r0  1  0  0
             ---+------         r1  0 [3] 2
          r1  0 |[3] 2
        These pivots give the row rank profile, but not the column rank profile.

    Where the search leaves a choice, ``choose`` makes it::

        sage: [step.pivot for step in elimination_steps(A, search='product', choose=max)]
        [(1, 0), (0, 2)]
        sage: [step.pivot for step in elimination_steps(A, search='product', choose=min)]
        [(0, 2), (1, 0)]
    """
    strategy = check_strategy(search, row_permutation, column_permutation)
    if choose is not None and not callable(choose):
        raise TypeError(f"choose must be None or a function such as min, not {choose!r}")
    with safe_points:
        elimination = StepwiseElimination(ElementMatrix.of(A), strategy)
        scenes, board = [], _snapshot(elimination)
        for candidates, pivot in elimination.steps(choose):
            before = board._replace(pivot=pivot, candidates=frozenset(candidates))
            board = _snapshot(elimination)._replace(pivot=pivot)
            scenes.append(narrate(before, board, strategy))
        if scenes:
            scenes[-1] = scenes[-1]._replace(verdict=verdict(missed_claims(A, elimination.pivots)))
    heading = f"{describe(strategy).capitalize()}: {A.nrows()} x {A.ncols()}, rank {len(scenes)}"
    return Steps(heading, [Step(scene) for scene in scenes])


def _snapshot(elimination: StepwiseElimination) -> Board:
    require_memory(8.0 * elimination.nrows * elimination.ncols)
    rows, cols = elimination.rows(), elimination.cols()
    return Board(elimination.matrix(rows, cols), rows, cols, len(elimination.pivots))
