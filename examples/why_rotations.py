"""Why transpositions lose the rank profile and rotations keep it."""

import sage_rpm

# isort: split
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])  # Remark 2 of the paper
assert A.pivots() == (0, 2)

swapped = sage_rpm.elimination_steps(A, column_permutation="transposition")
print(swapped)
print("\nThe swap sent c0 behind c1, so the leftmost entry was no longer the leftmost of A.\n")
assert [step.pivot for step in swapped] == [(0, 2), (1, 1)]

rotated = sage_rpm.elimination_steps(A, column_permutation="rotation")
print(rotated)
print("\nThe rotation kept c0 ahead of c1.\n")
assert [step.pivot for step in rotated] == A.rank_profile_matrix().nonzero_positions()

# Lexicographic search only ever swaps a pivot row with a row that is zero.
assert sage_rpm.counterexample("rank_profile_matrix", row_permutation="transposition") is None

# Product search may leave non-zero rows above the pivot, so it needs row rotations too.
strategy = {"search": "product", "row_permutation": "transposition"}
B = sage_rpm.counterexample("row_rank_profile", **strategy)
steps = sage_rpm.elimination_steps(B, **strategy)
print(f"Swapping rows does the same harm under product search.\n\n{steps}")
assert sorted(step.pivot[0] for step in steps) != list(B.pivot_rows())
