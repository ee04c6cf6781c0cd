"""The search for a smallest matrix on which a strategy fails."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import CLAIMS, check_choice, check_strategy
from .._engines.stepwise import StepwiseElimination
from .claims import missed_claims


def counterexample(
    claim: str,
    search: str | None = None,
    row_permutation: str = "rotation",
    column_permutation: str = "rotation",
) -> Any:
    r"""
    Return a smallest matrix over ``GF(2)`` on which ``pluq`` with that strategy misses ``claim``.

    INPUT:

    - ``claim`` -- ``'row_rank_profile'``, ``'column_rank_profile'`` or ``'rank_profile_matrix'``

    - ``search``, ``row_permutation``, ``column_permutation`` -- the strategy, as for
      :func:`pluq`

    OUTPUT:

    ``None`` if the strategy guarantees the claim, and a matrix in every other case. No
    counterexample has fewer entries, or fewer rows and columns in all; none of its shape has
    fewer ones.

    EXAMPLES:

    Swapping columns 0 and 2 makes the second search meet column 1 before column 0::

        sage: from sage_rpm import counterexample
        sage: A = counterexample('column_rank_profile', column_permutation='transposition'); A
        [0 0 1]
        [1 1 0]
        sage: A.pluq(column_permutation='transposition').pivots()
        ((0, 2), (1, 1))
        sage: A.column_rank_profile()
        (0, 2)

    Under lexicographic search, swapping rows does no harm::

        sage: counterexample('rank_profile_matrix', row_permutation='transposition') is None
        True
    """
    claim = check_choice("claim", claim, CLAIMS)
    strategy = check_strategy(search, row_permutation, column_permutation)
    if claim in strategy.reveals():
        return None
    # This ends: the tests go through every claim and strategy, and none needs more than 3 x 4.
    return next(
        A
        for A in _binary_matrices()
        if claim
        in missed_claims(A, StepwiseElimination(ElementMatrix.of(A), strategy).run().pivots)
    )


def _binary_matrices() -> Iterator[Any]:
    """Yield all matrices over GF(2): by rows plus columns, then by entries, then by ones."""
    for total in count(2):
        shapes = [(m, total - m) for m in range(1, total)]
        for m, n in sorted(shapes, key=lambda shape: shape[0] * shape[1]):
            space, cells = MatrixSpace(GF(2), m, n), range(m * n)
            for weight in range(m * n + 1):
                for ones in combinations(cells, weight):
                    yield space([int(cell in ones) for cell in cells])
