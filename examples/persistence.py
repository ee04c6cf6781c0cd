"""The persistence barcode of a cloud of points, read off one sparse rank profile matrix.

As a distance grows, two points that are within it get an edge, and three a triangle. Number these
simplices in the order they appear. The cycle born with simplex i dies with simplex j when (i, j) is
a pivot of the boundary matrix, ranks being counted from its lower left corner.
"""

import math
import random
from itertools import combinations

import sage_rpm

# isort: split
from sage.matrix.constructor import matrix
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.rings.finite_rings.finite_field_constructor import GF

# 120 noisy points on a large circle and a small one.
rng = random.Random(1)
points = [
    (
        x + radius * math.cos(angle) + rng.gauss(0, 0.04),
        radius * math.sin(angle) + rng.gauss(0, 0.04),
    )
    for x, radius, count in [(0, 1, 80), (1.8, 0.5, 40)]
    for angle in (2 * math.pi * k / count for k in range(count))
]
REACH = 1.9


def diameter(simplex):
    return max((math.dist(points[a], points[b]) for a, b in combinations(simplex, 2)), default=0)


subsets = (s for size in (1, 2, 3) for s in combinations(range(len(points)), size))
filtration = sorted((d, len(s), s) for s in subsets if (d := diameter(s)) <= REACH)
number = {simplex: k for k, (_, _, simplex) in enumerate(filtration)}
n = len(number)

# The rows are reversed, which brings the lower left corner to the top.
faces = {
    (n - 1 - number[face], j): 1
    for simplex, j in number.items()
    for face in combinations(simplex, len(simplex) - 1)
    if face
}
boundary = matrix(GF(2), n, n, faces, sparse=True)
deaths = {n - 1 - i: j for i, j in sage_rpm.pluq(boundary).pivots()}
killers = set(deaths.values())
bars = [
    (size - 1, birth, filtration[deaths[i]][0] if i in deaths else REACH)
    for i, (birth, size, _) in enumerate(filtration)
    if size < 3 and i not in killers
]
bars = sorted(bar for bar in bars if bar[2] > bar[1])

print(f"{len(points)} points, {n} simplices, {len(bars)} bars. The long ones:")
long_bars = [bar for bar in bars if bar[2] - bar[1] > 0.4]
for degree, birth, death in long_bars:
    drawn = " " * round(30 * birth) + "=" * round(30 * (death - birth))
    print(f"H_{degree}  {birth:.2f} to {death:.2f}  {drawn}")
# One component and two loops. A circle of radius r fills in near the distance r * sqrt(3).
assert [degree for degree, _, _ in long_bars] == [0, 1, 1]
filled = sorted(death for degree, _, death in long_bars if degree == 1)
assert all(abs(death - r * math.sqrt(3)) < 0.2 for death, r in zip(filled, (0.5, 1)))

# At a Sage prompt, show(cloud) and show(barcode) draw them, the shortest bars left out.
cloud = point2d(points, size=25, color="black", aspect_ratio=1, axes=False)
barcode = sum(
    line2d(
        [(birth, -k), (death, -k)], color=("grey", "darkorange")[degree], thickness=1 + 2 * degree
    )
    for k, (degree, birth, death) in enumerate(bar for bar in bars if bar[2] - bar[1] > 0.13)
)
