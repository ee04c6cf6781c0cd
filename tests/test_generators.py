"""The paper's random matrices."""

from collections import Counter

import pytest
from oracles import ones, profile
from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.rational_field import QQ
from samples import RINGS

from sage_rpm import random_matrix_with_rank_profile_matrix, random_rank_profile_matrix
from sage_rpm._native import core


@pytest.mark.parametrize("name", RINGS)
def test_the_planted_matrix_has_that_profile(name, rng):
    for nrows, ncols, rank in [(3, 4, 2), (2, 2, 2), (3, 2, 0), (0, 2, 0), (2, 0, 0)]:
        R = random_rank_profile_matrix(RINGS[name], nrows, ncols, rank)
        assert R.dimensions() == (nrows, ncols) and len(ones(R)) == rank
        for given in (R, R.sparse_matrix()):
            A = random_matrix_with_rank_profile_matrix(given)
            assert A.parent() is given.parent() and A.is_mutable() and profile(A) == ones(R)


def test_every_outcome_is_about_as_likely(rng):
    def counts(draw, times):
        return Counter(tuple(draw().list()) for _ in range(times)).values()

    profiles = counts(lambda: random_rank_profile_matrix(GF(2), 3, 3, 2), 1800)
    assert len(profiles) == 18 and min(profiles) > 60 and max(profiles) < 140
    R = matrix(GF(3), [[0, 1], [1, 0]])
    cell = counts(lambda: random_matrix_with_rank_profile_matrix(R), 1200)
    assert len(cell) == 12 and min(cell) > 60 and max(cell) < 140


@pytest.mark.parametrize(
    ("name", "size"), [("GF(2)", 300), ("GF(2^31-1)", 450), ("GF(9)", 6), ("QQ", 6)]
)
def test_the_seed_decides(name, size):
    def draw(seed):
        set_random_seed(seed)
        R = random_rank_profile_matrix(RINGS[name], size, size, size // 2)
        return R, random_matrix_with_rank_profile_matrix(R)

    R, A = draw(1)
    assert draw(1) == (R, A) and A.rank_profile_matrix() == R
    assert random_rank_profile_matrix(RINGS[name], size, size, size // 2) != R


def test_refusals():
    for shape in [(2, 3, 3), (2, 3, -1), (-1, 3, 0)]:
        with pytest.raises(ValueError, match="must be"):
            random_rank_profile_matrix(QQ, *shape)
    for ring in (Zmod(6), 7):
        with pytest.raises(TypeError):
            random_rank_profile_matrix(ring, 2, 2, 1)
    with pytest.raises(MemoryError):
        random_rank_profile_matrix(QQ, 10**8, 10**8, 1)
    for rows in ([[1, 1]], [[1], [1]], [[2]]):
        with pytest.raises(ValueError, match="sub-permutation"):
            random_matrix_with_rank_profile_matrix(matrix(QQ, rows))


def test_packed_bits_are_not_budgeted_as_objects(monkeypatch):
    asked = [0]
    monkeypatch.setattr(core, "require_memory", asked.append)
    R = random_rank_profile_matrix(RINGS["GF(2)"], 400, 400, 200)
    assert random_matrix_with_rank_profile_matrix(R).rank() == 200
    assert max(asked) <= 400 * 400 / 8
