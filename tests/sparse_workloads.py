"""Sparse matrices of the kinds that users bring, for the tests and the benchmarks."""

import math
import random
from itertools import combinations, combinations_with_replacement, permutations

from sage.matrix.matrix_space import MatrixSpace

SEED = 2015


def from_columns(ring, nrows, columns):
    """Each column is a list of ``(row, value)``."""
    entries = {(i, j): x for j, column in enumerate(columns) for i, x in column}
    return MatrixSpace(ring, nrows, len(columns), sparse=True)(entries)


def boundary(ring, faces, cells):
    """A row for each face and a column for each cell, all given as tuples of vertices."""
    place = {face: i for i, face in enumerate(faces)}
    columns = [
        [(place[cell[:k] + cell[k + 1 :]], (-1) ** k) for k in range(len(cell))] if cell[1:] else []
        for cell in cells
    ]
    return from_columns(ring, len(faces), columns)


def rips_simplices(points, sizes):
    """The simplices of those sizes on random points of the square, in order of diameter."""
    rng = random.Random(SEED)
    cloud = [(rng.random(), rng.random()) for _ in range(points)]
    distance = [[math.dist(p, q) for q in cloud] for p in cloud]

    def birth(simplex):
        return max((distance[a][b] for a, b in combinations(simplex, 2)), default=0), len(simplex)

    return sorted((s for size in sizes for s in combinations(range(points), size)), key=birth)


def rips(ring, points):
    """Edges by triangles. The rows are reversed, so the pivots are the persistence pairs."""
    return boundary(ring, rips_simplices(points, [2])[::-1], rips_simplices(points, [3]))


def filtration(ring, points):
    """The square boundary matrix of all vertices, edges and triangles, with its rows reversed."""
    simplices = rips_simplices(points, [1, 2, 3])
    return boundary(ring, simplices[::-1], simplices)


def image(ring, side):
    """Edges by squares of an image of noise, each born with its last vertex; rows reversed."""
    rng, width = random.Random(SEED), side + 1
    value = [rng.random() for _ in range(width * width)]
    corners = [i * width + j for i in range(side) for j in range(side)]
    squares = [(v, v + 1, v + width + 1, v + width) for v in corners]
    squares.sort(key=lambda square: max(value[v] for v in square))

    def sides(square):
        return [tuple(sorted((square[k - 1], square[k]))) for k in range(4)]

    edges = sorted({edge for square in squares for edge in sides(square)})
    edges.sort(key=lambda edge: max(value[v] for v in edge))
    place = {edge: len(edges) - 1 - i for i, edge in enumerate(edges)}
    signs = -1, 1, 1, -1
    columns = [[(place[e], sign) for e, sign in zip(sides(s), signs)] for s in squares]
    return from_columns(ring, len(edges), columns)


def chessboard(ring, side, rooks=4):
    """The placements of that many rooks, by those of one fewer."""

    def placements(count):
        return sorted(
            tuple(zip(rows, cols))
            for rows in combinations(range(side), count)
            for cols in permutations(range(side), count)
        )

    return boundary(ring, placements(rooks - 1), placements(rooks)).transpose()


def simplex(ring, vertices):
    """The 4-faces by the 3-faces."""
    faces, cells = (list(combinations(range(vertices), size)) for size in (4, 5))
    return boundary(ring, faces, cells).transpose()


def macaulay(ring, variables, degree=6):
    """The multiples of as many dense quadrics as there are variables, by the monomials."""
    rng = random.Random(SEED)

    def monomials(total):
        return list(combinations_with_replacement(range(variables), total))

    place = {monomial: j for j, monomial in enumerate(monomials(degree))}
    quadrics = [{m: rng.randrange(1, 30000) for m in monomials(2)} for _ in range(variables)]
    rows = [
        [(place[tuple(sorted(m + factor))], c) for m, c in quadric.items()]
        for quadric in quadrics
        for factor in monomials(degree - 2)
    ]
    return from_columns(ring, len(place), rows).transpose()


def scattered(ring, nrows, ncols, weight):
    """That many non-zero entries in each column, in random rows."""
    rng = random.Random(SEED)
    top = min(ring.order(), 100) if ring.is_finite() else 100
    columns = [
        [(i, rng.randrange(1, top)) for i in rng.sample(range(nrows), weight)] for _ in range(ncols)
    ]
    return from_columns(ring, nrows, columns)


def band(ring, order):
    """The tridiagonal matrix of 2 on the diagonal and -1 beside it."""
    columns = [
        [(i, 2 if i == j else -1) for i in range(max(j - 1, 0), min(j + 2, order))]
        for j in range(order)
    ]
    return from_columns(ring, order, columns)
