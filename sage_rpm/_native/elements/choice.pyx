# Which Elements converts the elements of a ring.

from cpython.object cimport PyObject

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_rpm._native.elements.base cimport Elements, in_main_thread
from sage_rpm._native.elements.fields cimport CoreField, core_field
from sage_rpm._native.probe cimport DIRECT, passes, qualified_name
from sage_rpm._native.elements.givaro import GivaroElements
from sage_rpm._native.elements.integer_mod import GmpResidues, WordResidues
from sage_rpm._native.elements.polynomials import NtlElements, PariElements

# The subclass of Elements for each of Sage's classes, by its name within sage.rings.finite_rings.
cdef dict DIRECT_ELEMENTS = {
    "integer_mod.IntegerMod_int": WordResidues,
    "integer_mod.IntegerMod_int64": WordResidues,
    "integer_mod.IntegerMod_gmp": GmpResidues,
    "element_givaro.FiniteField_givaroElement": GivaroElements,
    "element_ntl_gf2e.FiniteField_ntl_gf2eElement": NtlElements,
    "element_pari_ffelt.FiniteFieldElement_pari_ffelt": PariElements,
}


cdef Elements best_elements(ring, CoreField field):
    name = qualified_name(type(ring.zero())).removeprefix("sage.rings.finite_rings.")
    direct = DIRECT_ELEMENTS.get(name)
    if direct is not None and DIRECT:
        elements = direct(ring, field)
        if passes(elements.probe):
            return elements
    return Elements(ring, field)


# The rings that were used last, keyed by identity, since rings that compare equal may hold their
# elements differently. Each value holds its ring, so that no other object can take its id.
cdef dict recent_rings = {}
cdef Py_ssize_t MAX_RECENT_RINGS = 32


cdef Elements find_elements(ring):
    """The conversions between a ring and the core, or ``None`` if the core lacks that field."""
    key = <size_t><PyObject*>ring
    known = recent_rings.get(key)
    if known is not None:
        return (<tuple>known)[1]
    if not isinstance(ring, (FiniteField, IntegerModRing_generic)):
        return None
    field = core_field(ring)
    cdef Elements elements = None if field is None else best_elements(ring, field)
    if elements is not None and not elements.usable():
        return elements  # It can only read, so it is not kept for the threads that can do more.
    # What is dropped may hold elements of PARI's, which no other thread can free.
    while len(recent_rings) >= MAX_RECENT_RINGS and in_main_thread():
        recent_rings.pop(next(iter(recent_rings)), None)
    recent_rings[key] = ring, elements
    return elements


cdef Elements elements_of(ring):
    elements = find_elements(ring)
    if elements is None:
        raise TypeError(f"the core has no field for {ring}")
    return elements


cdef Elements conversions_for(ring):
    """The same, or ``None`` for the two rings whose elements numbers.pyx converts."""
    return None if ring is ZZ or ring is QQ else elements_of(ring)


def supports(ring):
    """
    Return whether the core has that field.

    It has ``GF(p)`` and ``Zmod(p)`` for every prime, and ``GF(p^k)`` for `p < 2^{64}` and `k` up
    to 512.
    """
    return find_elements(ring) is not None
