"""What the pivots of one elimination show of the rank profile matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._basics.element_matrix import ElementMatrix
from .._basics.strategy import COLUMN_PROFILE, PROFILE_MATRIX, ROW_PROFILE, Position, Strategy
from .._engines.stepwise import StepwiseElimination


def missed_claims(A: Any, pivots: Sequence[Position]) -> list[str]:
    """Return the claims that these pivots get wrong about ``A``."""
    truth = StepwiseElimination(ElementMatrix.of(A), Strategy()).run().pivots
    holds = {
        ROW_PROFILE: {i for i, _ in pivots} == {i for i, _ in truth},
        COLUMN_PROFILE: {j for _, j in pivots} == {j for _, j in truth},
        PROFILE_MATRIX: set(pivots) == set(truth),
    }
    return [claim for claim, held in holds.items() if not held]
