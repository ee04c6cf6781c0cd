"""The engine for sparse matrices over finite fields, ZZ and QQ: see cpp/src/sparse."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._basics.field_matrix import FieldMatrix, Side
from .._basics.strategy import Options
from .._native import core
from .by_factors import StoredFactors
from .dense import DenseElimination
from .rational import RationalElimination
from .seam import Elimination, Factors


class SparseElimination(Elimination):
    """
    It runs the default strategy only.

    The pivots come without the factors, which may fill in far more. Those are computed when first
    needed: sparse, or by a dense engine if they fill in so much that it is the quicker.
    """

    __slots__ = ("_solver",)
    _solver: Elimination

    read = staticmethod(core.load_sparse)

    @classmethod
    def run(
        cls, parent: Any, source: core.SparseStorage, options: Options, proof: bool
    ) -> SparseElimination:
        pivots, proved = source.pivots(proof)
        return cls(parent, options, pivots, source, None, proved)

    def solver(self) -> Elimination:
        """Return the elimination that has the factors and gives the answers."""
        if not hasattr(self, "_solver"):
            self._solver = self._make_solver()
        return self._solver

    def _make_solver(self) -> Elimination:
        parent, options = self.parent, self.options
        if factors := self.source.factors(may_decline=True):
            return StoredFactors(parent, options, self.pivots, None, Factors(*factors))
        dense = self.source.to_dense()
        if isinstance(dense, core.RationalStorage):
            return RationalElimination(parent, options, self.pivots, dense)
        return DenseElimination.run(parent, dense, options, True)

    def _compute_factors(self) -> Factors:
        return self.solver().factors()

    def load(self, matrix: Any) -> FieldMatrix:
        return self.solver().load(matrix)

    def minor_determinant(self) -> Any:
        return self.solver().minor_determinant()

    def minor_inverse(self) -> FieldMatrix:
        return self.solver().minor_inverse()

    def solve(self, B: FieldMatrix, unknown: Side) -> FieldMatrix | None:
        return self.solver().solve(B, unknown)

    def coordinates(
        self, chosen: Sequence[int], lines: Sequence[int], unknown: Side
    ) -> FieldMatrix:
        return self.solver().coordinates(chosen, lines, unknown)
