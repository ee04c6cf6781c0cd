"""The relative position of two flags.

The first i columns of an invertible matrix span the i-th space of a flag. For flags F and G, one
permutation gives the dimensions of all the intersections of an F_i with a G_j. When a flag moves
into a special position, intersections can only grow, and the permutation falls in the Bruhat order.
"""

import sage_rpm

# isort: split
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

X = matrix(QQ, [[3, 1, 2, 0], [1, 3, 1, 1], [0, 2, 0, 1], [0, 1, 0, 2]])
Y = matrix(QQ, [[1, 2, 0, 1], [1, 0, 1, 0], [0, 0, 2, 0], [0, 0, 1, 1]])


def flag(basis):
    return [basis[:, :i].column_space() for i in range(1, 5)]


F, G = flag(X), flag(Y)
w = sage_rpm.bruhat_permutation(Y.inverse() * X)
P = w.to_matrix()
print(f"The relative position of the flags is {w}, with the matrix\n{P}")

dimensions = matrix([[G_j.intersection(F_i).dimension() for F_i in F] for G_j in G])
assert all(dimensions[j, i] == P[: j + 1, : i + 1].rank() for j in range(4) for i in range(4))
print(f"The dimensions of the intersections are its leading ranks:\n{dimensions}")

V, _, _ = sage_rpm.bruhat(Y.inverse() * X)
Z = Y * V
assert flag(Z) == G and flag(Z * P) == F
print(f"These columns span G in this order, and F in the order of the permutation:\n{Z}")

# F is the member at t = 0 of a family of flags, so it is in the closure of the family's cell.
t = QQ["t"].gen()
family = X + t * matrix(QQ, [[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0]])
general = sage_rpm.bruhat_permutation(Y.inverse() * family)
assert w.bruhat_lequal(general) and w != general
print(f"Moved a little, F is in position {general}, which is above {w} in the Bruhat order.")
