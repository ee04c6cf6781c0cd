from typing import Any

from .dense import Storage
from .rational import RationalStorage

def finite_coefficients(a: Storage, minimal: bool) -> list[Any]:
    """Return those of the characteristic or the minimal polynomial, the constant term first."""

def rational_coefficients(
    a: RationalStorage, minimal: bool, proof: bool, integral: bool
) -> list[Any]:
    """Return the same over ``QQ``, or as ``Integer`` if the matrix is ``integral``."""
