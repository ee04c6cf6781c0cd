"""The relative position of two flags.

The first i columns of an invertible matrix span the i-th space of a flag. For flags F and G, one
permutation matrix gives the dimensions of all the intersections of an F_i with a G_j.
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
V, P, U = sage_rpm.bruhat(Y.inverse() * X)
print(f"The relative position of the flags:\n{P}")

dimensions = matrix([[G_j.intersection(F_i).dimension() for F_i in F] for G_j in G])
assert all(dimensions[j, i] == P[: j + 1, : i + 1].rank() for j in range(4) for i in range(4))
print(f"The dimensions of the intersections are its leading ranks:\n{dimensions}")

Z = Y * V
assert flag(Z) == G and flag(Z * P) == F
print(f"These columns span G in this order, and F in the order of the permutation:\n{Z}")
