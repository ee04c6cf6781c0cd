"""The matrices that are timed, each with the answer that it must give."""

import random
from typing import Any, NamedTuple

from sage.matrix.constructor import matrix
from sage.matrix.special import random_matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

import sage_rpm

SEED = 2015


class Workload(NamedTuple):
    matrix: Any
    ones: Any  # the positions of the ones of its rank profile matrix, sorted, or None if not known

    def check(self):
        """Returns the rank, after comparing the pivots with the planted ones."""
        pivots = sorted(self.matrix.pluq().pivots())
        self.check_ones(pivots)
        return len(pivots)

    def check_ones(self, found):
        if self.ones is not None and found != self.ones:
            raise AssertionError(f"wrong rank profile matrix in {self.matrix.parent()}")


def field(order):
    """The field of that size; 0 stands for QQ."""
    return GF(order, "a") if order else QQ


def chosen_primes(options, default):
    """The word-size primes among those asked for, or the section's own."""
    return [p for p in options.p or default if p < 2**64 and ZZ(p).is_prime()]


def planted(ring, nrows, ncols, rank):
    """The paper's workload: L R U with R a uniformly random sub-permutation matrix."""
    set_random_seed(SEED)
    profile = sage_rpm.random_rank_profile_matrix(ring, nrows, ncols, rank)
    ones = sorted(profile.nonzero_positions())
    if ring is QQ:
        return Workload(_with_one_digit_factors(ones, nrows, ncols), ones)
    return Workload(sage_rpm.random_matrix_with_rank_profile_matrix(profile), ones)


def half_rank(ring, n):
    return planted(ring, n, n, n // 2)


def uniform(ring, n):
    set_random_seed(SEED)
    return Workload(random_matrix(ring, n, n), None)


def _with_one_digit_factors(ones, nrows, ncols):
    digits = random.Random(SEED)

    def line(length, diagonal):
        pivot = digits.choice((-1, 1)) * digits.randint(1, 9)
        return [0] * diagonal + [pivot, *digits.choices(range(-9, 10), k=length - diagonal - 1)]

    columns_of_l = matrix(ZZ, len(ones), nrows, [line(nrows, i) for i, _ in ones])
    rows_of_u = matrix(ZZ, len(ones), ncols, [line(ncols, j) for _, j in ones])
    return (columns_of_l.transpose() * rows_of_u).change_ring(QQ)
