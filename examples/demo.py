"""Example 1 of the paper, then a 2000 x 2000 matrix whose answer is known in advance."""

from time import perf_counter

import sage_rpm

# isort: split
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
R = A.rank_profile_matrix()
assert R.nonzero_positions() == [(0, 0), (1, 2), (3, 1)]
print(f"Example 1 of the paper, over QQ:\n{A}\nIts rank profile matrix:\n{R}")
print(f"Row rank profile {A.row_rank_profile()}, column rank profile {A.column_rank_profile()}")

L, E, U = A.leu()
V, P, W = A.bruhat()
assert E == R and L * E * U == A == V * P * W
print("The LEU and Bruhat decompositions multiply back to A.")

n, rank, p = 2000, 1000, 131071
print(f"\nA random {n} x {n} matrix L*R*U of rank {rank} over GF({p}):", flush=True)
R = sage_rpm.random_rank_profile_matrix(GF(p), n, n, rank)
A = sage_rpm.random_matrix_with_rank_profile_matrix(R)

start = perf_counter()
found = A.rank_profile_matrix()
seconds = perf_counter() - start
assert found == R
kernel, threads = sage_rpm.build_info()["kernel"], sage_rpm.num_threads()
print(f"rank_profile_matrix() found R in {seconds:.3f} s (kernel {kernel}, threads: {threads}).")

start = perf_counter()
assert A.rank() == rank
print(f"Sage's rank() found the rank alone in {perf_counter() - start:.3f} s.")
