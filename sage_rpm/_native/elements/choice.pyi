from typing import Any

def supports(ring: Any) -> bool:
    """Return whether the core has that field."""
