"""The Bruhat cells of GL_3(GF(q)).

With B the invertible upper triangular matrices, the group is the disjoint union of the cells B*w*B,
one for each permutation w, and a cell has q^length(w) * |B| elements.
"""

from collections import Counter
from itertools import combinations, permutations, product

import sage_rpm

# isort: split
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF

for q in (2, 3):
    space = MatrixSpace(GF(q), 3)
    cells = Counter()
    for entries in product(range(q), repeat=9):
        A = space(entries)
        if A.determinant():
            _, P, _ = sage_rpm.bruhat(A)
            cells[tuple(j for _, j in P.nonzero_positions())] += 1

    borel = (q - 1) ** 3 * q**3
    print(f"GL_3(GF({q})) has {sum(cells.values())} elements, and B has {borel}.")
    for w in permutations(range(3)):
        length = sum(a > b for a, b in combinations(w, 2))
        assert cells[w] == q**length * borel
        print(f"  w = {w}: {cells[w]:4} = {q}^{length} * {borel}")
