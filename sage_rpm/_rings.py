"""Which matrices are accepted, and the field that their factors are over."""

from __future__ import annotations

from typing import Any

from sage.structure.element import Matrix

# Lazy series and lazy reals call themselves exact, but cannot always tell a zero.
_NOT_EXACT = ("sage.rings.lazy_", "sage.rings.real_lazy")
# Boolean polynomial rings call themselves integral domains, though x * (x + 1) is 0.
_NOT_DOMAINS = ("sage.rings.polynomial.pbori",)


def check_matrix(A: Any) -> None:
    """Raise a ``TypeError`` unless ``A`` is a Sage matrix."""
    if not isinstance(A, Matrix):
        raise TypeError(
            f"expected a Sage matrix, not {type(A).__name__}; "
            "build one over an exact ring, as in matrix(QQ, [[1, 2], [3, 4]])"
        )


def _is_built_on(ring: Any, modules: tuple[str, ...]) -> bool:
    """Tell whether the class of the ring, or of a ring beneath it, is from those modules."""
    base = ring.base_ring()
    return type(ring).__module__.startswith(modules) or (
        base is not None and base is not ring and _is_built_on(base, modules)
    )


def fraction_field(ring: Any) -> Any:
    """Return the fraction field of an exact integral domain; any other ring is a ``TypeError``."""
    if not ring.is_exact() or _is_built_on(ring, _NOT_EXACT):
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
        if ring.is_integral_domain() and not _is_built_on(ring, _NOT_DOMAINS):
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
