"""Elimination, systems and determinants in a ring of polynomials, with no fraction and no gcd."""

from __future__ import annotations

import math
import time
from typing import Any

from .._basics.element_matrix import ElementMatrix, Row
from .._basics.rings import exact_quotient
from .._basics.strategy import Strategy, sign
from .stepwise import StepwiseElimination


class OutOfTime(Exception):
    """An elimination has passed its deadline."""


class FractionFreeElimination(StepwiseElimination):
    """
    Bareiss's elimination: every entry is a minor, so each division is exact.

    A row with a zero below the pivot would only be scaled. That is put off until the row is next
    used, so each row remembers the pivot that it was last brought up to.
    """

    def __init__(self, A: ElementMatrix, strategy: Strategy, seconds: float = math.inf) -> None:
        super().__init__(A, strategy)
        self._deadline = time.monotonic() + seconds
        self._divisors: dict[int, Any] = {}
        self.last_pivot: Any = None  # the minor on all the pivots so far

    def _start_from(self, A: ElementMatrix) -> dict[int, Row]:
        return {i: dict(row) for i, row in A.rows.items()}

    def leftover(self) -> list[Any]:
        """Return the entries that remain, each up to a factor that is a quotient of pivots."""
        return [x for row in self._remaining.values() for x in row.values()]

    def _clear_column(self, pivot_i: int, pivot_j: int) -> None:
        top = self._remaining.pop(pivot_i)
        if self._divisors.get(pivot_i) is not self.last_pivot:
            top = self._divided(pivot_i, {j: x * self.last_pivot for j, x in top.items()})
        self.upper[pivot_i] = dict(top)
        pivot = self.last_pivot = top.pop(pivot_j)
        for i, row in self._remaining.items():
            if pivot_j not in row:
                continue
            factor = row.pop(pivot_j)
            row = {j: x * pivot for j, x in row.items()}
            for j, x in top.items():
                row[j] = row[j] - factor * x if j in row else -(factor * x)
            self._remaining[i] = self._divided(i, row)
            self._divisors[i] = pivot
            if time.monotonic() > self._deadline:
                raise OutOfTime

    def _divided(self, i: int, row: Row) -> Row:
        divisor = self._divisors.get(i)
        return {
            j: x if divisor is None else exact_quotient(x, divisor) for j, x in row.items() if x
        }


def solve(system: ElementMatrix, size: int) -> tuple[dict[int, Row], Any, list[Any]]:
    """
    Solve the system whose first ``size`` columns are its matrix, with no leading minor zero.

    Return the solution times a denominator, the denominator, and what the equations below the
    square leave over. The system has a solution only if all of that is zero.
    """
    steps = FractionFreeElimination(system, Strategy())
    steps.follow((k, k) for k in range(size))
    solution: dict[int, Row] = {}
    for i in reversed(range(size)):  # by Cramer's rule, every division is exact
        row = steps.upper[i]
        sums = {j - size: x * steps.last_pivot for j, x in row.items() if j >= size}
        for k, factor in row.items():
            for j, x in solution.get(k, {}).items():
                sums[j] = sums[j] - factor * x if j in sums else -(factor * x)
        solution[i] = {j: exact_quotient(x, row[i]) for j, x in sums.items() if x}
    return solution, steps.last_pivot, steps.leftover()


def determinant_by_elimination(A: ElementMatrix) -> Any:
    """Return the determinant of a square matrix that is neither empty nor singular."""
    steps = FractionFreeElimination(A, Strategy())
    rows, cols = zip(*steps.run().pivots)
    return steps.last_pivot if sign(rows) == sign(cols) else -steps.last_pivot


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
