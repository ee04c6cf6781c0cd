"""Sizes at which products are cut into layers and bands, or go through Strassen-Winograd."""

import pytest
from sage.matrix.special import random_matrix
from sage.misc.randstate import seed
from sage.rings.finite_rings.finite_field_constructor import GF

import sage_rpm


@pytest.mark.parametrize(("p", "n"), [(2, 5001), (251, 3001), (131071, 2501)])
def test_factors_of_a_uniform_matrix_act_as_it_does(p, n):
    with seed(n):
        A, probe = random_matrix(GF(p), n, n + 2), random_matrix(GF(p), n + 2, 64 if p == 2 else 8)
    P, L, U, Q = A.pluq()
    assert P * (L * (U * (Q * probe))) == A * probe
    assert all(U[k, k] for k in range(U.nrows()))


@pytest.mark.parametrize(("p", "n"), [(2, 5001), (3, 3001), (65521, 2001), (2**61 - 1, 801)])
def test_a_planted_profile_is_found(p, n):
    with seed(n):
        R = sage_rpm.random_rank_profile_matrix(GF(p), n, n - 50, 2 * n // 3)
        A = sage_rpm.random_matrix_with_rank_profile_matrix(R)
    assert A.rank_profile_matrix() == R
