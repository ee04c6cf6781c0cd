"""
The rank profile matrix, and the eliminations that reveal it.

Importing this package adds its functions of a matrix as methods of every Sage matrix.

EXAMPLES::

    sage: import sage_rpm
    sage: A = matrix(GF(7), [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
    sage: A.rank_profile_matrix()
    [1 0 0 0]
    [0 0 1 0]
    [0 0 0 0]
    [0 1 0 0]
    sage: L, E, U = sage_rpm.leu(A)
    sage: A == L * E * U
    True
"""

from ._startup import build_check as _build_check  # noqa: F401

# isort: split
from ._startup import start_sage as _start_sage  # noqa: F401

# isort: split
from . import linalg
from ._accelerate import accelerate, accelerated, acceleration_report
from ._generators import random_matrix_with_rank_profile_matrix, random_rank_profile_matrix
from ._methods import (
    bruhat,
    bruhat_permutation,
    column_rank_profile,
    generalized_bruhat,
    leu,
    lup,
    plu,
    pluq,
    rank_profile_matrix,
    row_rank_profile,
)
from ._pluq import PLUQ
from ._runtime import build_info, num_threads, set_num_threads
from ._startup.matrix_methods import add_methods as _add_methods
from ._structured import ldlt, quasiseparable_orders
from ._teaching import (
    counterexample,
    elimination_steps,
    explore,
    pivot_candidates,
    plot_rank_profile,
    strategy_table,
)

__all__ = [
    "PLUQ",
    "accelerate",
    "accelerated",
    "acceleration_report",
    "bruhat",
    "bruhat_permutation",
    "build_info",
    "column_rank_profile",
    "counterexample",
    "elimination_steps",
    "explore",
    "generalized_bruhat",
    "ldlt",
    "leu",
    "linalg",
    "lup",
    "num_threads",
    "pivot_candidates",
    "plot_rank_profile",
    "plu",
    "pluq",
    "quasiseparable_orders",
    "random_matrix_with_rank_profile_matrix",
    "random_rank_profile_matrix",
    "rank_profile_matrix",
    "row_rank_profile",
    "set_num_threads",
    "strategy_table",
]

_add_methods(
    bruhat,
    bruhat_permutation,
    column_rank_profile,
    generalized_bruhat,
    ldlt,
    leu,
    lup,
    plu,
    pluq,
    quasiseparable_orders,
    rank_profile_matrix,
    row_rank_profile,
)
