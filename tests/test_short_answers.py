"""Matrices whose answers are far smaller than their entries, or their largest, would suggest."""

from __future__ import annotations

from random import Random
from typing import Any

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ


@pytest.mark.parametrize("ring", [ZZ, QQ])
@pytest.mark.parametrize("long", ["entry", "entries", "row", "column"])
def test_systems_with_a_few_long_lines(ring: Any, long: str, rng: Random) -> None:
    places = {
        "entry": [(0, 0)],
        "entries": [(2, 7), (5, 1), (5, 3)],
        "row": [(4, j) for j in range(12)],
        "column": [(i, 11) for i in range(14)],
    }[long]
    for nrows in 12, 12, 14:
        A = matrix(ring, nrows, 12, [rng.randint(-2, 2) for _ in range(12 * nrows)])
        for i, j in places:
            if i < nrows:
                A[i, j] = ring(rng.getrandbits(2000)) / (1 if ring is ZZ else 7)
        X = matrix(QQ, 12, 2, [QQ((rng.randint(-9, 9), rng.randint(1, 9))) for _ in range(24)])
        F, B = A.pluq(), A * X
        assert F.solve_right(B) == X
        B[-1, 0] += 1
        if nrows == 12:
            assert A * F.solve_right(B) == B and A * F.inverse() == 1
        else:
            with pytest.raises(ValueError, match="no solutions"):
                F.solve_right(B)


@pytest.mark.parametrize("ring", [GF(7)["x,y"], ZZ["x"], QQ["x,y"], GF(5)["x"]["y"]])
def test_determinants_with_constant_pivots(ring: Any, rng: Random) -> None:
    def triangle(size: int) -> Any:
        def entry(i: int, j: int) -> Any:
            return rng.choice(ring.gens()) * rng.randint(-2, 2) + rng.randint(0, 2) if j < i else 0

        return matrix(ring, size, size, entry) + 1

    for size in 2, 3, 4, 5, 6, 9:
        diagonal = [rng.choice([1, -1, 2, ring.gen() + 1]) for _ in range(size)]
        A = triangle(size) * matrix.diagonal(ring, diagonal) * triangle(size).transpose()
        expected = ring.prod(map(ring, diagonal))
        for _ in range(size):
            A.swap_rows(*rng.sample(range(size), 2))
            A.swap_columns(*rng.sample(range(size), 2))
        assert A.pluq().determinant() == expected
