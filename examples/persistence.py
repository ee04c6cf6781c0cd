"""The persistence barcode of a filtration, read off one rank profile matrix.

Number the simplices in the order they appear. The cycle born with simplex i dies with simplex j
when (i, j) is a pivot of the boundary matrix, ranks being counted from its lower left corner.
"""

import sage_rpm

# isort: split
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

# A square, then its diagonal, then one of the two triangles.
simplices = ["a", "b", "c", "d", "ab", "cd", "bc", "ad", "ac", "abc"]
n = len(simplices)


def is_face(small, large):
    return len(small) + 1 == len(large) and set(small) < set(large)


boundary = matrix(GF(2), [[int(is_face(s, t)) for t in simplices] for s in simplices])
R = sage_rpm.rank_profile_matrix(boundary[::-1, :])
deaths = {n - 1 - i: j for i, j in R.nonzero_positions()}
bars = [(len(simplices[i]) - 1, i, deaths.get(i, n)) for i in range(n) if i not in deaths.values()]

print("     " + "".join(f"{simplex:4}" for simplex in simplices).rstrip())
for degree, birth, death in bars:
    print(f"H_{degree}  " + "    " * birth + "====" * (death - birth) + (">" if death == n else ""))
assert bars == [(0, 0, n), (0, 1, 4), (0, 2, 6), (0, 3, 5), (1, 7, n), (1, 8, 9)]

# At each time, the bars alive count the Betti numbers.
for time in range(n):
    for degree in (0, 1):
        chains, fillers = (
            [k for k in range(time + 1) if len(simplices[k]) == degree + extra] for extra in (1, 2)
        )
        cycles = len(chains) - boundary.matrix_from_columns(chains).rank()
        betti = cycles - boundary.matrix_from_columns(fillers).rank()
        assert betti == sum(d == degree and birth <= time < death for d, birth, death in bars)
