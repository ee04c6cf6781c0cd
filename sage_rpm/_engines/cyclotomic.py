"""Sage's matrices over cyclotomic fields, read without making an element for each entry."""

from __future__ import annotations

from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.rational_field import QQ

from .._basics.element_matrix import ElementMatrix
from .._native import core


class CyclotomicMatrix(ElementMatrix):
    """
    A copy of the rational matrix that Sage keeps, with a column of coefficients for each entry.

    Making the elements costs far more than finding the pivots, so ``rows`` waits until it is used.
    """

    __slots__ = ("coefficients",)

    def __init__(self, A: Any) -> None:
        self.field, self.nrows, self.ncols = A.base_ring(), int(A.nrows()), int(A.ncols())
        self.coefficients = core.load_rational(A._rational_matrix())

    @staticmethod
    def suits(A: Any) -> bool:
        return (
            type(A).__name__ == "Matrix_cyclo_dense"
            and core.direct_transfers()
            and hasattr(A, "_rational_matrix")
            and A._rational_matrix().dimensions() == (A.base_ring().degree(), A.nrows() * A.ncols())
        )

    def __getattr__(self, name: str) -> Any:
        if name != "rows":
            raise AttributeError(name)
        by_entry = self.coefficients.transpose()
        degree = by_entry.ncols
        numbers = by_entry.to_sage(MatrixSpace(QQ, by_entry.nrows, degree)).list()
        rows: dict[int, dict[int, Any]] = {}
        for place in range(by_entry.nrows):
            if any(coefficients := numbers[place * degree : (place + 1) * degree]):
                i, j = divmod(place, self.ncols)
                rows.setdefault(i, {})[j] = self.field(coefficients)
        self.rows = rows
        return rows

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CyclotomicMatrix):
            return bool(self.coefficients == other.coefficients)
        return super().__eq__(other)

    def for_images(self) -> core.PolynomialStorage:
        shape, relation = (self.nrows, self.ncols), self.field.polynomial().list()
        return core.PolynomialStorage.in_one_variable(shape, self.coefficients, relation)
