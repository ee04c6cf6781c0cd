"""The paper from end to end: Dumas, Pernet and Sultan, Computing the Rank Profile Matrix."""

from itertools import product

import sage_rpm

# isort: split
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
leading = list(product(range(5), repeat=2))

print("Theorem 1: every leading submatrix of R has the rank of that of A.")
R = A.rank_profile_matrix()
assert all(R[:i, :j].rank() == A[:i, :j].rank() for i, j in leading)
print(R)

print("\nLemma 2: so R holds the rank profiles of all of them.")
assert all(A.row_rank_profile(i, j) == A[:i, :j].pivot_rows() for i, j in leading)
assert all(A.column_rank_profile(i, j) == A[:i, :j].pivots() for i, j in leading)
print(f"A[:3, :3] has rows {A.row_rank_profile(3, 3)} and columns {A.column_rank_profile(3, 3)}.")

print("\nExample 2: a search may leave a choice of pivot.")
S = matrix(QQ, [[0, 0, 0, 1, 1], [0, 1, 1, 1, 1], [1, 1, 1, 1, 1], [1, 1, 1, 1, 1]])
assert sage_rpm.pivot_candidates(S, "product") == [(0, 3), (1, 1), (2, 0)]
for search in ("row", "column", "lexicographic", "reverse_lexicographic", "product"):
    print(f"{search:>22}: {sage_rpm.pivot_candidates(S, search)}")

print("\nExample 4: row search finds the rows of R, but not R.")
by_rows = A.pluq(search="row")
assert by_rows.row_rank_profile() == A.row_rank_profile() and by_rows.pivoting_matrix() != R
print(by_rows.pivoting_matrix())

print("\nTheorem 2 and Table 1: what each strategy reveals.")
print(sage_rpm.strategy_table())

print("\nSection 5 and Algorithm 1: every schedule of the updates finds R.")
for algorithm in ("crout", "left_looking", "right_looking", "slab", "tile"):
    search = "product" if algorithm in ("left_looking", "tile") else "lexicographic"
    assert A.pluq(search=search, algorithm=algorithm, threshold=1).pivoting_matrix() == R

print("Theorem 3: A = L*R*U, with L lower and U upper triangular.")
L, E, U = A.leu()
assert E == R and L * E * U == A
assert all(L[i, j] == U[j, i] == 0 for j in range(4) for i in range(j))

print("Corollary 1: A = V*P*U, with V and U upper triangular.")
V, P, U = A.bruhat()
assert V * P * U == A
assert all(V[j, i] == U[j, i] == 0 for j in range(4) for i in range(j))

print("Corollary 2: for an invertible matrix, the P of PLU and of LUP is R.")
B = matrix(QQ, [[0, 0, 1], [2, 3, 0], [1, 1, 1]])
assert B.plu()[0] == B.lup()[2] == B.rank_profile_matrix()

print("Algorithm 2: one elimination gives the echelon form of every leading submatrix.")
F = A.pluq()
assert all(F.row_echelon_form(i, j, reduced=True) == A[:i, :j].rref() for i, j in leading)
print(F.row_echelon_form(4, 3))
