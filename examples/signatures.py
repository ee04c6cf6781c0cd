"""The rank and the signature of every leading block of a quadratic form, from one call."""

import sage_rpm  # isort: skip
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

# Some of its leading minors are zero, so Jacobi's rule of signs says nothing here.
A = matrix(
    QQ,
    [
        [0, 0, 2, 1, 0, 1],
        [0, 3, 3, 0, 1, 0],
        [2, 3, 7, 1, 1, 2],
        [1, 0, 1, 0, 2, 0],
        [0, 1, 1, 2, -1, 4],
        [1, 0, 2, 0, 4, -5],
    ],
)
L, D = sage_rpm.ldlt(A)
print(f"D =\n{D}\n")

# L is lower triangular, so A[:k, :k] is congruent to D[:k, :k]. There a pivot on the diagonal is a
# square with its sign, and a pair is a hyperbolic plane: one positive square and one negative.
positive = negative = 0
for k in range(A.nrows()):
    completes_a_pair = any(D[k, j] for j in range(k))
    positive += completes_a_pair or D[k, k] > 0
    negative += completes_a_pair or D[k, k] < 0
    print(f"order {k + 1}: rank {positive + negative}, signature ({positive}, {negative})")

    # All the eigenvalues are real, so Descartes' rule counts the positive ones exactly.
    block = A[: k + 1, : k + 1]
    signs = [c > 0 for c in block.charpoly().coefficients()]
    assert positive == sum(s != t for s, t in zip(signs, signs[1:]))
    assert positive + negative == block.rank()
