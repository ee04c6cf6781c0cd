"""Tools for teaching rank profiles. ``sage_rpm`` re-exports these names."""

from .counterexamples import counterexample
from .explorer import explore
from .plotting import plot_rank_profile
from .steps import elimination_steps, pivot_candidates
from .strategies import strategy_table

__all__ = [
    "counterexample",
    "elimination_steps",
    "explore",
    "pivot_candidates",
    "plot_rank_profile",
    "strategy_table",
]
