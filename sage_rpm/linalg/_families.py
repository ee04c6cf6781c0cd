"""The kinds of matrices that we have an engine for: a class of Sage's, over a kind of ring."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from .._engines.presentation import is_polynomial_ring, present
from .._native import core

RingTest = Callable[[Any], bool]


def _is_prime_field(ring: Any) -> bool:
    return isinstance(ring, IntegerModRing_generic) and core.supports(ring)


def _is_finite_field(ring: Any) -> bool:
    return isinstance(ring, (FiniteField, IntegerModRing_generic)) and core.supports(ring)


def _is_small_field(ring: Any) -> bool:
    return _is_finite_field(ring) and ring.order() < 2**16


def _is_number_field(ring: Any) -> bool:
    return isinstance(ring, NumberField) and ring is not QQ


def _is_of_polynomials(ring: Any) -> bool:
    ring = ring.ring() if isinstance(ring, FractionField_generic) else ring
    if not is_polynomial_ring(ring) or not ring.is_exact():
        return False
    return present(ring) is not None and ring.is_integral_domain()


_POLYNOMIALS: dict[str, RingTest] = {"polynomials": _is_of_polynomials}
_PRIME: dict[str, RingTest] = {"GF(p)": _is_prime_field}

# By the name of a class within sage.matrix: its families, of which the first that fits counts.
FAMILIES: dict[str, dict[str, RingTest]] = {
    "mod2_dense": {"GF(2)": _is_prime_field},
    "gf2e_dense": {"GF(2^k)": _is_finite_field},
    "modn_dense_float": _PRIME,
    "modn_dense_double": _PRIME,
    "modn_dense_flint": {"GF(p), FLINT": _is_prime_field},
    "gfpn_dense": {"GF(q), MeatAxe": _is_finite_field},
    "generic_dense": {
        "word GF(p)": lambda ring: _is_prime_field(ring) and ring.order() < 2**64,
        "large GF(p)": _is_prime_field,
        "small GF(q)": _is_small_field,
        "large GF(q)": _is_finite_field,
        "number field": _is_number_field,
        **_POLYNOMIALS,
    },
    "integer_dense": {"ZZ": lambda ring: ring is ZZ},
    "rational_dense": {"QQ": lambda ring: ring is QQ},
    "cyclo_dense": {"cyclotomic": _is_number_field},
    "polynomial_dense": _POLYNOMIALS,
    "mpolynomial_dense": _POLYNOMIALS,
    "modn_sparse": {"sparse GF(p)": _is_prime_field},
    "generic_sparse": {
        "sparse GF(q)": _is_finite_field,
        "sparse number field": _is_number_field,
        **_POLYNOMIALS,
    },
    "integer_sparse": {"sparse ZZ": lambda ring: ring is ZZ},
    "rational_sparse": {"sparse QQ": lambda ring: ring is QQ},
}
_BY_MODULE = {f"sage.matrix.matrix_{name}": families for name, families in FAMILIES.items()}


def families_of(cls: type) -> dict[str, RingTest]:
    is_compiled = "__pyx_vtable__" in vars(cls)
    return _BY_MODULE.get(cls.__module__, {}) if is_compiled else {}


def family_of(A: Any) -> str | None:
    ring = A.base_ring()
    for family, fits in families_of(type(A)).items():
        if fits(ring):
            return family
    return None
