"""The plain elimination, recorded pivot by pivot."""

from __future__ import annotations

from typing import Any

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import Position, Strategy, check_strategy, describe
from .._engines.stepwise import Choose, StepwiseElimination
from .._native.core import require_memory
from .._native.interrupts import safe_points
from .assumptions import assumptions
from .claims import missed_claims
from .labels import check_start
from .scenes import Board, Scene, narrate, verdict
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
    start: int = 0,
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

    - ``start`` -- integer (default: 0); the number that labels show for the first row and column.
      The positions that are returned, or given to ``choose``, still start at 0.

    OUTPUT:

    A sequence of steps, each with ``candidates``, ``pivot``, ``operations``, ``assumptions`` and
    ``matrix``. The sequence, its slices and each step print, render in Jupyter, and have
    ``latex()``, ``plot()`` and ``animate()``. In print, ``[x]`` is the pivot, ``(x)`` is another
    candidate, and ``r0`` and ``c0`` label row 0 and column 0 of ``A`` wherever they have moved.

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

    A step says what it subtracts, and what it assumes of any variables. Here the labels start at 1,
    as in a textbook::

        sage: t = polygen(QQ, 't')
        sage: elimination_steps(matrix([[t, 1], [-2*t, t]]), start=1)[0]
        Step 1: pivot (1, 1), the only candidate
        assuming t != 0
        r1 stays; c1 stays
        r2 <- r2 + 2*r1
                c1    c2                  c1      c2
          r1    [t]    1          r1     [t]|     1
          r2  -2*t     t   -->       -------+-------
                                  r2      0 | t + 2
    """
    strategy = check_strategy(search, row_permutation, column_permutation)
    if choose is not None and not callable(choose):
        raise TypeError(f"choose must be None or a function such as min, not {choose!r}")
    scenes = record(A, strategy, choose, check_start(start))
    heading = f"{describe(strategy).capitalize()}: {A.nrows()} x {A.ncols()}, rank {len(scenes)}"
    return Steps(heading, [Step(scene) for scene in scenes])


def record(A: Any, strategy: Strategy, choose: Choose | None, start: int) -> list[Scene]:
    """Eliminate ``A``, and return a scene for each pivot."""
    with safe_points:
        source = ElementMatrix.of(A)
        elimination = StepwiseElimination(source, strategy)
        scenes: list[Scene] = []
        board = _snapshot(elimination, start)
        for candidates, pivot in elimination.steps(choose):
            before = board._replace(pivot=pivot, candidates=frozenset(candidates))
            board = _snapshot(elimination, start)._replace(pivot=pivot)
            multiples, k = elimination.multipliers(pivot), len(scenes)
            entries = [] if scenes else source.entries().values()
            scenes.append(
                narrate(before, board, strategy)._replace(
                    operations=[(i, multiples[i], pivot[0]) for i in board.rows if i in multiples],
                    assumptions=assumptions(board.matrix[k, k], entries, A.base_ring()),
                )
            )
        if scenes:
            scenes[-1] = scenes[-1]._replace(verdict=verdict(missed_claims(A, elimination.pivots)))
    return scenes


def _snapshot(elimination: StepwiseElimination, start: int) -> Board:
    require_memory(8.0 * elimination.nrows * elimination.ncols)
    rows, cols = elimination.rows(), elimination.cols()
    return Board(elimination.matrix(rows, cols), rows, cols, len(elimination.pivots), start=start)
