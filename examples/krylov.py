"""A minimal polynomial, by stacking Krylov vectors until the rank stops growing."""

import sage_rpm  # isort: skip
from sage.matrix.special import block_diagonal_matrix, random_matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

set_random_seed(1)
K = GF(131071)
block, change = random_matrix(K, 6, 6), random_matrix(K, 60, 60)
A = change * block_diagonal_matrix([block] * 10, subdivide=False, sparse=False) * ~change

v = random_matrix(K, 1, 60)
F, count = sage_rpm.pluq(v), 1
while F.rank() == count:
    v = v * A
    F, count = F.stack(v), count + 1

# The one relation among v, vA, vA^2, ... has a 1 at the row with no pivot, which is the last.
polynomial = K["x"](F.left_kernel_matrix().list())
print(f"After {count} vectors of length 60: {polynomial}")
# It annihilates the first vector. For a random one, it almost surely annihilates A.
assert polynomial(A) == 0 and polynomial == block.charpoly()
