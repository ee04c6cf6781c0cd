# cython: language_level=3, auto_pickle=False
"""Taking Ctrl-C and ``alarm()`` between two of Sage's operations: see safe_points.h."""

cimport cython
from cysignals.signals cimport cysigs, cysigs_t, sig_check

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

cdef extern from "safe_points.h" namespace "bridge":
    void enter_safe_points(cysigs_t& signals)
    void leave_safe_points(cysigs_t& signals)


@cython.final
cdef class SafePoints:
    """The context of all work on Sage's elements. An interrupt that is held back ends it."""

    cdef bint holds_back

    def __init__(self, bint holds_back):
        self.holds_back = holds_back

    def __enter__(self):
        if self.holds_back:
            enter_safe_points(cysigs)

    def __exit__(self, kind, error, traceback):
        if self.holds_back:
            leave_safe_points(cysigs)
            sig_check()


safe_points = SafePoints(True)
cdef SafePoints anywhere = SafePoints(False)


def safe_points_for_pivots(ring):
    """Return the context for finding pivots, which over some rings touches no element."""
    is_direct = ring is ZZ or ring is QQ or isinstance(ring, IntegerModRing_generic)
    return anywhere if is_direct else safe_points
