"""The engine for dense matrices over ZZ and QQ: see cpp/src/rational."""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._basics.strategy import Options
from .._native import core
from .by_minor import AnswersByMinor
from .seam import Elimination, Factors, Saved


class RationalElimination(AnswersByMinor):
    """Pivots come from eliminations modulo primes, and answers from p-adic lifting."""

    __slots__ = ()

    field = QQ
    read = staticmethod(core.load_rational)

    @classmethod
    def run(
        cls, parent: Any, source: core.RationalStorage, options: Options, proof: bool
    ) -> RationalElimination:
        pivots, proved = source.pivots(options, proof)
        return cls(parent, options, pivots, source, None, proved)

    @classmethod
    def restore(cls, parent: Any, options: Options, saved: Saved, proved: bool) -> Elimination:
        source: Any = saved.matrix
        dense = source.to_dense() if parent.is_sparse() else source
        return super().restore(parent, options, saved._replace(matrix=dense), proved)

    def _compute_factors(self) -> Factors:
        rows, cols = self.row_order(), self.col_order()
        return Factors(self.source.factors((self.rank, rows, cols)), rows, cols)

    def minor_determinant(self) -> Any:
        return self.minor().determinant()

    def determinant(self) -> Any:
        return self.source.determinant(self.parent.base_ring() is ZZ)

    def _solve(self, M: core.RationalStorage, B: core.RationalStorage) -> Any:
        return M.solve(B)
