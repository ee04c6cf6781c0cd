"""The rank profile matrix is what its definition says."""

from itertools import product

import pytest
from oracles import algorithm_1, all_tables, ones, over_field, planted, profile, table_profile
from sage.arith.misc import next_prime, previous_prime
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from samples import ALL_RINGS, RINGS, samples

from sage_rpm._engines.routes import plain_only

# Where Sage changes its class of matrices or of elements, or the core its storage or arithmetic.
BOUNDARIES = [2**k for k in (7, 8, 11, 15, 16, 23, 26, 31, 32, 50, 52, 62, 63, 64)]
BOUNDARIES += [46341, 94906266]
PRIMES = [2, 3] + [int(f(bound)) for bound in BOUNDARIES for f in (previous_prime, next_prime)]


@pytest.mark.parametrize(("p", "most_cols"), [(2, 4), (3, 3)])
def test_every_small_matrix(p, most_cols):
    for nrows, ncols in product(range(1, 4), range(1, most_cols + 1)):
        space = MatrixSpace(GF(p), nrows, ncols)
        for table in all_tables(p, nrows, ncols):
            expected = set(table_profile(table, p))
            R = space(list(sum(table, ()))).rank_profile_matrix()
            assert R.list() == [x in expected for x in product(range(nrows), range(ncols))], table


@pytest.mark.parametrize("p", PRIMES)
def test_planted_profile_at_boundary_primes(p, rng):
    A, expected = planted(GF(p), 37, 41, 19, rng)
    assert ones(A.rank_profile_matrix()) == expected
    L, E, U = A.leu()
    assert L * E * U == A


@pytest.mark.parametrize("p", [2, 251, 131071])
def test_planted_profile_across_sizes(p, rng):
    shapes = [(n, n) for n in (16, 17, 31, 33, 63, 64, 65, 129, 257)]
    for nrows, ncols in [*shapes, (1, 300), (300, 1), (400, 9), (9, 400)]:
        for rank in {min(nrows, ncols) // k for k in (1, 2, 20)}:
            A, expected = planted(GF(p), nrows, ncols, rank, rng)
            assert list(A.pluq().pivots()) == expected
            P, L, U, Q = A.pluq()
            assert P * L * U * Q == A


@pytest.mark.parametrize("name", ALL_RINGS)
def test_default_factors_are_those_of_algorithm_1(name, rng):
    for A in samples(ALL_RINGS[name], 5, rng):
        expected = algorithm_1(A)
        assert ones(A.rank_profile_matrix()) == profile(A)
        assert tuple(A.pluq()) == expected
        assert tuple(A.sparse_matrix().pluq()) == expected
        with plain_only():
            assert tuple(over_field(A).pluq()) == expected


@pytest.mark.parametrize("name", ["GF(2)", "GF(131071)", "GF(2^64-59)"])
def test_the_recursion_gives_the_factors_of_algorithm_1(name, rng):
    A, _ = planted(RINGS[name], 70, 75, 40, rng)
    assert tuple(A.pluq()) == algorithm_1(A)
