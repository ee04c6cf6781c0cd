"""Sparse matrices that fill in if they are eliminated in their own order. All are seeded."""

from __future__ import annotations

from random import Random
from typing import Any

from sage.matrix.constructor import matrix


def _square(ring: Any, size: int, entries: dict[tuple[int, int], int]) -> Any:
    return matrix(ring, size, size, entries, sparse=True)


def shuffled(A: Any) -> Any:
    rng = Random(1)
    rows, cols = (rng.sample(range(size), size) for size in A.dimensions())
    return A.parent()({(rows[i], cols[j]): x for (i, j), x in A.dict().items()})


def arrow(ring: Any, size: int) -> Any:
    """A diagonal, under a full row and beside a full column."""
    rng, entries = Random(2), {}
    for k in range(size):
        entries[k, k], entries[0, k], entries[k, 0] = (rng.randint(1, 998) for _ in range(3))
    return _square(ring, size, entries)


def sprinkled(ring: Any, size: int, more: int = 2) -> Any:
    """A diagonal, and some more entries anywhere in each row."""
    rng = Random(3)
    places = [(i, rng.randrange(size) if t else i) for i in range(size) for t in range(more + 1)]
    return _square(ring, size, {place: rng.randint(1, 998) for place in places})


def grid(ring: Any, size: int, dimension: int = 2) -> Any:
    """The identity plus the Laplacian of a grid with about that many points."""
    side, entries = round(size ** (1 / dimension)), {}
    for i in range(side**dimension):
        entries[i, i] = 2 * dimension + 1
        for step in (side**axis for axis in range(dimension)):
            if i // step % side:
                entries[i, i - step] = entries[i - step, i] = -1
    return _square(ring, side**dimension, entries)


def votes(ring: Any, size: int) -> Any:
    """Who voted for whom. A few are very active, and nobody votes long before joining."""
    rng, entries = Random(4), {}
    activity = [min(rng.paretovariate(0.8), 300) * (rng.random() < 0.75) for _ in range(size)]
    activity[0] += 1
    for candidate in rng.sample(range(size), size * 3 // 10):
        known = min(candidate + size // 25 + 1, size)
        count = round(4 * min(rng.paretovariate(0.8), 100))
        for voter in rng.choices(range(known), activity[:known], k=count):
            entries[voter, candidate] = 1
    return _square(ring, size, entries)


def unimodular(ring: Any, size: int) -> Any:
    """A shuffled product of two thin triangles of 1 and -1, like a basis of a linear program."""
    rng = Random(5)

    def triangle() -> Any:
        below = {(i, rng.randrange(i)): rng.choice((1, -1)) for i in [*range(1, size)] * 2}
        return _square(ring, size, below) + 1

    return shuffled(triangle() * triangle().transpose())
