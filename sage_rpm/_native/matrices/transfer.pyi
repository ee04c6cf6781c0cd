from typing import Any

def public_entries(a: Any) -> dict[tuple[int, int], Any]:
    """Return ``a.dict()`` as of now, whatever Sage has cached."""
