from contextlib import AbstractContextManager
from typing import Any

safe_points: AbstractContextManager[None, None]

def safe_points_for_pivots(ring: Any) -> AbstractContextManager[None, None]: ...
