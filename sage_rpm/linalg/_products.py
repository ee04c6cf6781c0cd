"""Products of two matrices of one class, over one ring."""

from __future__ import annotations

import math
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._basics.element_matrix import ElementMatrix
from .._basics.field_matrix import minus_product
from .._basics.interrupts import at_safe_points
from .._basics.spaces import default_space
from .._basics.tuning import LEAST_PACKED_PRODUCT
from .._native import core
from ._manners import probed


@at_safe_points
def multiply(A: Any, B: Any) -> Any:
    """Return the product, in Sage's default class, with no subdivisions, or ``None`` to decline."""
    ring, is_sparse = A.base_ring(), A.is_sparse()
    space = default_space(ring, A.nrows(), B.ncols(), is_sparse)
    read: Any = ElementMatrix.of
    if is_sparse and (ring is ZZ or ring is QQ or core.supports(ring)):
        read = core.load_sparse
    elif ring is ZZ or ring is QQ:  # for long entries, FLINT is as quick
        product = core.load_rational(A).short_product(core.load_rational(B))
        return None if product is None else product.to_sage(space)
    elif core.supports(ring):
        read = core.load
    elif (
        not is_sparse
        and ring.is_absolute()
        and min(*A.dimensions(), B.ncols()) >= (LEAST_PACKED_PRODUCT)
    ):
        return space(_in_number_field(A, B))
    left = read(A)
    right = left.take(range(left.nrows), range(left.ncols)) if B is A else read(B)
    (left if left.nrows <= right.ncols else right).negate()
    return minus_product(left, right).to_sage(space)


def passes_probe(A: Any, family: str) -> bool:
    """Tell whether Sage's product of a small matrix of this class is ours, parent and all."""

    def probe() -> bool:
        x = A.base_ring().gen(0)
        left = MatrixSpace(A.base_ring(), 2, 3, sparse=A.is_sparse())([1, x, 0, 2, 3, x + 1])
        ours, sages = multiply(left, left.transpose()), left * left.transpose()
        return type(left) is type(A) and ours.parent() is sages.parent() and ours == sages

    return bool(probed(("product", type(A), family), probe))


def _in_number_field(A: Any, B: Any) -> list[Any]:
    """
    Return the entries of the product, from one product of integers (Kronecker's substitution).

    With denominators cleared, a coefficient of an unreduced entry is a sum of ``terms`` products.
    So it is smaller than ``half``, and is a digit in base ``2 * half`` once that is added.
    """
    field = A.base_ring()
    degree = int(field.degree())
    (left, below_left), (right, below_right) = _coefficients(A), _coefficients(B)
    terms = degree * int(A.ncols())
    half = 1 << (terms * _height(left) * _height(right)).bit_length()
    base, length = ZZ(2 * half), 2 * degree - 1
    packed = [
        MatrixSpace(ZZ, *M.dimensions())([_packed(entry, half.bit_length()) for entry in entries])
        for M, entries in ((A, left), (B, right))
    ]
    offset = ZZ(_packed([half] * length, half.bit_length()))
    polynomials, scale = QQ[field.polynomial().variable_name()], ~QQ(below_left * below_right)
    shift, modulus = polynomials([half] * length), polynomials(field.polynomial())
    return [
        field((polynomials((x + offset).digits(base)) - shift) % modulus * scale)
        for x in (packed[0] * packed[1]).list()
    ]


def _coefficients(A: Any) -> tuple[list[list[int]], int]:
    """Return those of each entry times a common denominator, and that."""
    lists = [x.list() for x in A.__copy__().list()]
    common = math.lcm(*{int(c.denominator()) for entry in lists for c in entry})
    return [[int(c * common) for c in entry] for entry in lists], common


def _height(entries: list[list[int]]) -> int:
    return max(abs(c) for entry in entries for c in entry)


def _packed(coefficients: list[int], bits: int) -> int:
    return sum(c << k * bits for k, c in enumerate(coefficients))
