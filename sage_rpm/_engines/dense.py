"""The engine for dense matrices over a finite field: one elimination in the core, in place."""

from __future__ import annotations

from typing import Any

from .._basics.strategy import Options
from .._native import core
from .by_factors import AnswersByFactors
from .seam import Elimination, Factors, Saved


class DenseElimination(AnswersByFactors):
    """It keeps a fingerprint of ``A``, since a copy would slow the elimination."""

    __slots__ = ("_fingerprint",)
    _fingerprint: tuple[int, int]

    read = staticmethod(core.load)

    @classmethod
    def run(
        cls, parent: Any, source: core.Storage, options: Options, proof: bool
    ) -> DenseElimination:
        fingerprint = source.fingerprint()
        pivots = source.eliminate(*options)
        result = cls(parent, options, pivots, None, Factors(source, pivots[1], pivots[2]))
        result._fingerprint = fingerprint
        return result

    def describes(self, A: Any) -> bool:
        return self._fingerprint == core.load(A).fingerprint()

    @classmethod
    def restore(cls, parent: Any, options: Options, saved: Saved, proved: bool) -> Elimination:
        raise ValueError("this elimination is saved by its factors, not by its matrix")

    @property
    def field(self) -> Any:
        return self.parent.base_ring()
