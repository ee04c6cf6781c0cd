from collections.abc import Callable
from typing import Any

class Door:
    def __init__(self, name: str, take: Callable[..., Any], least: dict[type, int]) -> None: ...
    def enter(
        self, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any], proof: bool | None
    ) -> Any: ...

def goes_to_sage(A: Any, B: Any, least: dict[type, int]) -> bool: ...
