"""Elimination, systems and determinants on polynomials or algebraic numbers, with no gcd."""

from __future__ import annotations

import math
import time
from typing import Any

from sage.rings.number_field.number_field_base import NumberField

from .._basics.element_matrix import ElementMatrix, Row, less_combination
from .._basics.rings import exact_quotient
from .._basics.strategy import Options, Strategy, sign
from .plain import first_strategy, pivots_of
from .seam import Pivots, others
from .stepwise import StepwiseElimination

_UNIT_PIVOT_TRIES = 3  # at each step, before constant pivots are given up


class OutOfTime(Exception):
    """An elimination has passed its deadline."""


class Divisor:
    """An element to divide by exactly. A number field's is inverted once, and only if need be."""

    def __init__(self, value: Any) -> None:
        self.value = value
        self._inverts = isinstance(value.parent(), NumberField)
        self._inverse: Any = None

    def divide(self, x: Any) -> Any:
        if not self._inverts:
            return exact_quotient(x, self.value)
        if self._inverse is None:
            self._inverse = ~self.value
        return x * self._inverse


class FractionFreeElimination(StepwiseElimination):
    """
    Bareiss's elimination: every entry is a minor, so each division is exact.

    A row with a zero below the pivot would only be scaled. That is put off until the row is next
    used, so each row remembers the pivot that it was last brought up to.
    """

    def __init__(self, A: ElementMatrix, strategy: Strategy, seconds: float = math.inf) -> None:
        super().__init__(A, strategy)
        self._deadline = time.monotonic() + seconds
        self._divisors: dict[int, Divisor] = {}
        self.minors: list[Divisor] = []  # on the first pivot, the first two, and so on

    def _start_from(self, A: ElementMatrix) -> dict[int, Row]:
        return {i: dict(row) for i, row in A.rows.items()}

    def leftover(self) -> list[Any]:
        """Return the entries that remain, each up to a factor that is a quotient of pivots."""
        return [x for row in self._remaining.values() for x in row.values()]

    def _clear_column(self, pivot_i: int, pivot_j: int) -> None:
        top = self._up_to_date(pivot_i, self._remaining.pop(pivot_i))
        self.upper[pivot_i] = dict(top)
        pivot = top.pop(pivot_j)
        self.minors.append(Divisor(pivot))
        for i, row in self._remaining.items():
            if pivot_j not in row:
                continue
            factor = row.pop(pivot_j)
            row = {j: x * pivot for j, x in row.items()}
            for j, x in top.items():
                row[j] = row[j] - factor * x if j in row else -(factor * x)
            self._remaining[i] = self._divided(i, row)
            self._divisors[i] = self.minors[-1]
            if time.monotonic() > self._deadline:
                raise OutOfTime

    def _up_to_date(self, i: int, row: Row) -> Row:
        """Return entries of row ``i`` as minors on all the pivots so far."""
        if not self.minors or self._divisors.get(i) is self.minors[-1]:
            return row
        return self._divided(i, {j: x * self.minors[-1].value for j, x in row.items()})

    def _divided(self, i: int, row: Row) -> Row:
        divisor = self._divisors.get(i)
        return {j: x if divisor is None else divisor.divide(x) for j, x in row.items() if x}


class FactorsFromMinors(FractionFreeElimination):
    """The same over a number field, leaving ``L`` and ``U``. Only minors are ever inverted."""

    def _clear_column(self, pivot_i: int, pivot_j: int) -> None:
        column = {
            i: self._up_to_date(i, {pivot_j: row[pivot_j]})[pivot_j]
            for i, row in self._remaining.items()
            if i != pivot_i and pivot_j in row
        }
        super()._clear_column(pivot_i, pivot_j)
        for i, x in column.items():
            self._lower.setdefault(i, {})[pivot_j] = self.minors[-1].divide(x)
        if len(self.minors) > 1:
            row = self.upper[pivot_i]
            self.upper[pivot_i] = {j: self.minors[-2].divide(x) for j, x in row.items()}


def augmented(M: ElementMatrix, B: ElementMatrix) -> ElementMatrix:
    """Return the columns of ``M`` followed by those of ``B``."""
    rows = {i: dict(row) for i, row in M.rows.items()}
    for i, row in B.rows.items():
        rows.setdefault(i, {}).update((M.ncols + j, x) for j, x in row.items())
    return ElementMatrix(M.field, M.nrows, M.ncols + B.ncols, rows)


def solve(system: ElementMatrix, size: int) -> tuple[dict[int, Row], Any, list[Any]]:
    """
    Solve the system whose first ``size`` columns are its matrix, with no leading minor zero.

    Return the solution times a denominator, the denominator, and what the equations below the
    square leave over. The system has a solution only if all of that is zero.
    """
    steps = FractionFreeElimination(system, Strategy())
    steps.follow((k, k) for k in range(size))
    denominator = steps.minors[-1].value if size else None
    solution: dict[int, Row] = {}
    for i in reversed(range(size)):  # by Cramer's rule, every division is exact
        row = steps.upper[i]
        sums = {j - size: x for j, x in row.items() if j >= size}
        if i < size - 1:  # the last row is over the denominator already
            sums = {j: x * denominator for j, x in sums.items()}
            for k, factor in row.items():
                for j, x in solution.get(k, {}).items():
                    sums[j] = sums[j] - factor * x if j in sums else -(factor * x)
            sums = {j: steps.minors[i].divide(x) for j, x in sums.items() if x}
        solution[i] = sums
    return solution, denominator, steps.leftover()


def pivots_within(A: ElementMatrix, options: Options, seconds: float) -> Pivots | None:
    """Return the pivots, or ``None`` if they take longer than that."""
    try:
        steps = FractionFreeElimination(A, first_strategy(options), seconds).run()
    except OutOfTime:
        return None
    return pivots_of(steps, options)


def without_unit_pivots(A: ElementMatrix) -> tuple[Any, ElementMatrix]:
    """
    Return a unit and a smaller matrix, whose determinant times it is that of an invertible ``A``.

    A constant pivot needs no division. It is taken unless it raises the highest degree, so the
    determinant of a product of unipotent triangles costs no more than that product.
    """
    rows = dict(A.rows)
    unit: Any = 1
    taken: list[tuple[int, int]] = []
    while len(rows) > 1:
        units = (
            (len(row), i, j)
            for i, row in rows.items()
            for j, x in row.items()
            if x.degree() == 0 and x.is_unit()
        )
        for _, i, j in sorted(units)[:_UNIT_PIVOT_TRIES]:
            if (smaller := _complement(rows, i, j)) is not None:
                break
        else:
            break
        unit, rows = unit * rows[i][j], smaller
        taken.append((i, j))
    if not taken:
        return unit, A
    top, left = zip(*taken)
    place = {j: k for k, j in enumerate(others(left, A.ncols))}
    rest = {k: {place[j]: x for j, x in row.items()} for k, row in enumerate(rows.values())}
    unit = unit if sign([*top, *rows]) == sign([*left, *place]) else -unit
    return unit, ElementMatrix(A.field, len(rest), len(rest), rest)


def _highest_degree(rows: dict[int, Row]) -> int:
    return max(int(x.degree()) for row in rows.values() for x in row.values())


def _complement(rows: dict[int, Row], i: int, j: int) -> dict[int, Row] | None:
    """Return what a unit pivot leaves, or ``None`` as soon as an entry raises the degree."""
    highest = _highest_degree(rows)
    inverse = exact_quotient(rows[i][j].parent().one(), rows[i][j])
    top = {0: {c: x * inverse for c, x in rows[i].items()}}
    result = {}
    for k, row in rows.items():
        if k != i:
            result[k] = less_combination(row, [(0, row[j])], top) if j in row else row
            if j in row and _highest_degree({k: result[k]}) > highest:
                return None
    return result


def determinant_by_elimination(A: ElementMatrix) -> Any:
    """Return the determinant of a square matrix that is neither empty nor singular."""
    steps = FractionFreeElimination(A, Strategy())
    rows, cols = zip(*steps.run().pivots)
    value = steps.minors[-1].value
    return value if sign(rows) == sign(cols) else -value


def determinant_by_minors(A: ElementMatrix) -> Any:
    """
    Return the same from the minors of the first rows, on every set of columns.

    There are 2^n of them, but each product has an entry as one factor, and nothing is divided. With
    many variables, that beats an elimination, whose products are far larger than their quotients.
    """
    minors = {1 << j: x for j, x in A.rows[0].items()}
    for i in range(1, A.nrows):
        signed = {j: (x, -x) for j, x in A.rows[i].items()}
        larger: dict[int, Any] = {}
        for columns, minor in minors.items():
            for j, entry in signed.items():
                if not columns >> j & 1:
                    term, key = minor * entry[bin(columns >> j).count("1") % 2], columns | 1 << j
                    larger[key] = larger[key] + term if key in larger else term
        minors = larger
    return minors.popitem()[1]
