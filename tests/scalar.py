"""Linear algebra on lists of rows, by arithmetic on single elements. No Sage matrix computes."""

import math
from functools import cache


def table(A, field=None):
    field = field or A.base_ring().fraction_field()
    return [[field(A[i, j]) for j in range(A.ncols())] for i in range(A.nrows())]


def transposed(rows, ncols):
    return [[row[j] for row in rows] for j in range(ncols)]


def times(*matrices):
    """The table of a product of Sage matrices."""
    field = matrices[-1].base_ring().fraction_field()
    result = table(matrices[0], field)
    for B in matrices[1:]:
        columns = transposed(table(B, field), B.ncols())
        result = [
            [sum((x * y for x, y in zip(row, column) if x and y), field(0)) for column in columns]
            for row in result
        ]
    return result


def reduced(rows):
    """The reduced row echelon form, by Gauss and Jordan."""
    rows, k = list(rows), 0
    for j in range(len(rows[0]) if rows else 0):
        i = next((i for i in range(k, len(rows)) if rows[i][j] != 0), None)
        if i is not None:
            pivot = [x / rows[i][j] for x in rows[i]]
            rows[i] = rows[k]
            rows = [[x - row[j] * y for x, y in zip(row, pivot)] for row in rows]
            rows[k], k = pivot, k + 1
    return rows


def rank(rows):
    return sum(any(x != 0 for x in row) for row in reduced(rows))


def determinant(A):
    """By Laplace's expansion, in the base ring."""
    ring, n = A.base_ring(), A.nrows()

    @cache
    def minor(columns):
        i = n - len(columns)
        terms = (
            math.prod([A[i, j], minor(columns[:k] + columns[k + 1 :])], start=ring((-1) ** k))
            for k, j in enumerate(columns)
        )
        return sum(terms, ring.zero()) if columns else ring.one()

    return minor(tuple(range(n)))
