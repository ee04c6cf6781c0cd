"""
The engine for sparse matrices that chooses its pivots for sparsity: see rpm/sparse_answers.hpp.

It has no canonical factors and no rank profile matrix, so it serves only the answers that need
neither, and is never saved.
"""

from __future__ import annotations

from typing import Any, Literal

from .._basics.field_matrix import FieldMatrix, Side
from .._basics.strategy import DEFAULT_OPTIONS
from .._native import core
from .by_minor import AnswersByMinor
from .seam import Elimination

# Which lines of the pivots are the rank profile. The others are any that make an invertible minor.
Profile = Literal["rows", "columns", None]


class UnorderedElimination(AnswersByMinor):
    """The rows and the columns of its pivots both increase, and are not paired."""

    __slots__ = ()

    read = staticmethod(core.load_sparse)

    @classmethod
    def revealing(
        cls, profile: Profile, parent: Any, source: core.SparseStorage, proof: bool
    ) -> UnorderedElimination:
        pivots, proved = source.minor(profile, proof)
        return cls(parent, DEFAULT_OPTIONS, pivots, source, None, proved)

    def _solve(self, M: core.SparseStorage, B: core.SparseStorage) -> Any:
        return M.solve(B)[1]


class SparseSystem(Elimination):
    """It only solves. That finds the rank, and the rank profile on the side of the unknown."""

    __slots__ = ()

    read = staticmethod(core.load_sparse)

    def __init__(self, A: Any, proof: bool) -> None:
        super().__init__(A.parent(), DEFAULT_OPTIONS, (0, (), ()), self.read(A), None, proof)

    def solve(self, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        X: FieldMatrix | None
        if unknown == "right":
            lines, X = self.source.solve(B, self.proved)
            self.rank, self.pivots = len(lines), (len(lines), (), lines)
            return X
        lines, X = self.source.transpose().solve(B.transpose(), self.proved)
        self.rank, self.pivots = len(lines), (len(lines), lines, ())
        return None if X is None else X.transpose()
