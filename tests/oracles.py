"""Slow and obvious answers, from the paper and from Sage. Nothing here imports sage_rpm."""

from functools import cache
from itertools import product

from sage.matrix.constructor import matrix

SEARCHES = ("lexicographic", "reverse_lexicographic", "product", "row", "column")
MOVES = ("rotation", "transposition")
STRATEGIES = list(product(SEARCHES, MOVES, MOVES))

# Section 3 of the paper: when position p comes no later than position q.
PRECEDES = {
    "row": lambda p, q: p[0] <= q[0],
    "column": lambda p, q: p[1] <= q[1],
    "lexicographic": lambda p, q: p[0] < q[0] or (p[0] == q[0] and p[1] <= q[1]),
    "reverse_lexicographic": lambda p, q: p[1] < q[1] or (p[1] == q[1] and p[0] <= q[0]),
    "product": lambda p, q: p[0] <= q[0] and p[1] <= q[1],
}
# What the docstring of pluq promises among equally small candidates.
TIE_BREAKS = {
    "row": lambda p: -p[1],
    "column": lambda p: -p[0],
    "product": lambda p: (max(p), p),
}


def all_tables(p, nrows, ncols):
    """Every matrix over GF(p) of that shape, as a tuple of rows of ints."""
    return product(product(range(p), repeat=ncols), repeat=nrows)


@cache
def table_rank(table, p):
    """The rank of a tuple of rows of ints modulo p."""
    if not table:
        return 0
    first, rest = table[0], table[1:]
    j = next((j for j, x in enumerate(first) if x), None)
    if j is None:
        return table_rank(rest, p)
    rest = (tuple((x * first[j] - y * row[j]) % p for x, y in zip(row, first)) for row in rest)
    return 1 + table_rank(tuple(rest), p)


def _ones_from_ranks(rank, nrows, ncols):
    rho = [[rank(i, j) if i and j else 0 for j in range(ncols + 1)] for i in range(nrows + 1)]
    return [
        (i, j)
        for i, j in product(range(nrows), range(ncols))
        if rho[i + 1][j + 1] - rho[i][j + 1] - rho[i + 1][j] + rho[i][j]
    ]


def table_profile(table, p):
    """The sorted positions of the ones of the rank profile matrix, by its definition."""
    return _ones_from_ranks(
        lambda i, j: table_rank(tuple(row[:j] for row in table[:i]), p), len(table), len(table[0])
    )


def profile(A):
    """The same for a Sage matrix, from Sage's ranks."""
    A = over_field(A)
    return _ones_from_ranks(lambda i, j: A[:i, :j].rank(), *A.dimensions())


def over_field(A):
    """A dense copy of ``A``, of Sage's default class, over the fraction field."""
    return matrix(A.base_ring().fraction_field(), A.nrows(), A.ncols(), A.list())


def ones(R):
    """The sorted positions of the non-zero entries of ``R``, which are all 1."""
    assert all(x == 1 for x in R.dict().values())
    return sorted(R.dict())


def algorithm_1(A):
    """The factors P, L, U, Q of the paper's Algorithm 1, line by line."""
    m, n = A.dimensions()
    a = [list(row) for row in over_field(A).rows()]
    rows, cols, k = list(range(m)), list(range(n)), 0
    for i in range(m):
        for j in range(k, n):
            a[i][j] -= sum(a[i][t] * a[t][j] for t in range(k))
        s = next((j for j in range(k, n) if a[i][j] != 0), None)
        if s is None:
            continue
        for below in a[i + 1 :]:
            below[s] -= sum(below[t] * a[t][s] for t in range(k))
            below[s] /= a[i][s]
        for row in [*a, cols]:
            row.insert(k, row.pop(s))
        for column in (a, rows):
            column.insert(k, column.pop(i))
        k += 1
    field = A.base_ring().fraction_field()
    lower = [a[i][j] if j < i else int(i == j) for i in range(m) for j in range(k)]
    upper = [a[i][j] if j >= i else 0 for i in range(k) for j in range(n)]
    return (
        matrix(field, m, m, [int(rows[j] == i) for i in range(m) for j in range(m)]),
        matrix(field, m, k, lower),
        matrix(field, k, n, upper),
        matrix(field, n, n, [int(cols[i] == j) for i in range(n) for j in range(n)]),
    )


def eliminations(table, p, strategy, every_choice=True):
    """
    Yield ``(pivots, other rows, other columns)`` for each way to follow the strategy modulo p.

    Without ``every_choice`` there is one, the documented choice of pluq.
    """
    search, row_move, column_move = strategy
    precedes = PRECEDES[search]

    def rest(lines, k, move):
        if move == "rotation" or k == 0:
            return [*lines[:k], *lines[k + 1 :]]
        return [*lines[1:k], lines[0], *lines[k + 1 :]]

    def walk(a, rows, cols, pivots):
        places = [(i, j) for i, r in enumerate(rows) for j, c in enumerate(cols) if a[r][c]]
        if not places:
            yield pivots, rows, cols
            return
        least = [x for x in places if all(precedes(x, y) for y in places if precedes(y, x))]
        for i, j in least if every_choice else [min(least, key=TIE_BREAKS.get(search))]:
            top, c = a[rows[i]], cols[j]
            b = [[(x * top[c] - y * row[c]) % p for x, y in zip(row, top)] for row in a]
            yield from walk(
                b, rest(rows, i, row_move), rest(cols, j, column_move), [*pivots, (rows[i], c)]
            )

    return walk(table, list(range(len(table))), list(range(len(table[0]))), [])


def planted(ring, nrows, ncols, rank, rng, element=None, density=1):
    """A matrix L*R*U, and the sorted positions of the ones of R."""
    element = element or ring.random_element

    def triangle(size, starts):
        entries = []
        for start in starts:
            while not (diagonal := element()):
                pass
            entries += [0] * start + [diagonal]
            entries += [element() if rng.random() < density else 0 for _ in range(size - start - 1)]
        return matrix(ring, rank, size, entries)

    rows, cols = rng.sample(range(nrows), rank), rng.sample(range(ncols), rank)
    if not rank:
        return matrix(ring, nrows, ncols), []
    return triangle(nrows, rows).transpose() * triangle(ncols, cols), sorted(zip(rows, cols))


def is_lower(L, unit=False):
    """Whether ``L`` is lower trapezoidal with no zero (or only ones) on its diagonal."""
    diagonal = [L[k, k] for k in range(min(L.dimensions()))]
    return all(j <= i for i, j in L.dict()) and all(x == 1 if unit else x for x in diagonal)


def is_upper(U, unit=False):
    return is_lower(U.transpose(), unit)


def is_permutation(P):
    rows, cols = ([position[k] for position in ones(P)] for k in (0, 1))
    return P.is_square() and sorted(rows) == sorted(cols) == list(range(P.nrows()))


def is_row_echelon(E):
    starts = [next((j for j, x in enumerate(row) if x), E.ncols()) for row in E.rows()]
    return all(a < b or b == E.ncols() for a, b in zip(starts, starts[1:]))
