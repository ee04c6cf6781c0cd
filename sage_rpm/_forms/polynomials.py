"""Characteristic and minimal polynomials, over the rings of the core."""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .._basics.interrupts import at_safe_points
from .._native import core, krylov


@at_safe_points
def polynomial(A: Any, variable: str, minimal: bool, proof: bool) -> Any:
    """Return one of the two, for a square matrix over ``ZZ``, ``QQ`` or a field of the core."""
    ring = A.base_ring()
    polynomials = PolynomialRing(ring, variable)
    if ring is ZZ or ring is QQ:
        storage = core.load_rational(A)
        return polynomials(krylov.rational_coefficients(storage, minimal, proof, ring is ZZ))
    return polynomials(krylov.finite_coefficients(core.load(A), minimal))
