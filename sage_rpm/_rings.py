"""Which matrices are accepted, and the field that their factors are over."""

from __future__ import annotations

from typing import Any

from sage.structure.element import Matrix


def check_matrix(A: Any) -> None:
    """Raise a ``TypeError`` unless ``A`` is a Sage matrix."""
    if not isinstance(A, Matrix):
        raise TypeError(
            f"expected a Sage matrix, not {type(A).__name__}; "
            "build one over an exact ring, as in matrix(QQ, [[1, 2], [3, 4]])"
        )


def fraction_field(ring: Any) -> Any:
    """Return the fraction field of an exact integral domain; any other ring is a ``TypeError``."""
    if not ring.is_exact():
        raise TypeError(
            f"rank profiles need an exact zero test, which {ring} does not have; "
            "use change_ring() to move to an exact ring such as QQ, QQbar, GF(p) or QQ['x']"
        )
    try:
        if ring.is_field():
            return ring
    except (AttributeError, NotImplementedError):
        pass  # fraction_field() decides
    try:
        if ring.is_integral_domain():
            return ring.fraction_field()
    except (AttributeError, NotImplementedError, TypeError, ValueError):
        pass  # Sage knows of no fraction field
    raise TypeError(
        f"elimination needs a fraction field, which {ring} does not have; "
        "use change_ring() to move to a field or an integral domain such as GF(p), QQ or ZZ"
    )


def field_of(A: Any) -> Any:
    """Return the field of the factors of ``A``, or refuse ``A`` with a ``TypeError``."""
    check_matrix(A)
    return fraction_field(A.base_ring())
