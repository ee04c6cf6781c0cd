"""The Bruhat cells of GL_3(GF(q)).

With B the invertible upper triangular matrices, the group is the disjoint union of the cells B*w*B,
one for each permutation w, and a cell has q^length(w) * |B| elements. The closure of a cell is
where no bottom left corner has a larger rank than in w. It is made of the cells below w in the
Bruhat order.
"""

from collections import defaultdict
from itertools import product

import sage_rpm

# isort: split
from sage.combinat.permutation import Permutations
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF


def is_in_closure(A, w):
    P = w.to_matrix()
    return all(A[i:, :j].rank() <= P[i:, :j].rank() for i in (1, 2) for j in (1, 2))


for q in (2, 3):
    space = MatrixSpace(GF(q), 3)
    cells = defaultdict(list)
    for entries in product(range(q), repeat=9):
        A = space(entries)
        if A.determinant():
            cells[sage_rpm.bruhat_permutation(A)].append(A)

    borel = (q - 1) ** 3 * q**3
    print(f"GL_3(GF({q})) has {sum(map(len, cells.values()))} elements, and B has {borel}.")
    for w in Permutations(3):
        assert len(cells[w]) == q ** w.length() * borel
        below = [v for v in cells if v.bruhat_lequal(w)]
        assert below == [v for v in cells if is_in_closure(cells[v][-1], w)]
        closure = sum(len(cells[v]) for v in below)
        print(f"  w = {w}: {len(cells[w]):4} = {q}^{w.length()} * {borel}; closure {closure:5}")
