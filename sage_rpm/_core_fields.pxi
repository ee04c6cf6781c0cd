# The core's field for a Sage ring.

from weakref import WeakValueDictionary

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing, IntegerModRing_generic

# Past this degree of an extension, Sage's own arithmetic on elements is the faster.
cdef Py_ssize_t MAX_DEGREE = 512


@cython.final
@cython.internal
cdef class CoreField:
    """
    A field of the core. An entry is ``degree`` coefficients of ``width`` bytes or, in
    characteristic 2, of one bit. Taken out of a matrix, an entry of GF(2) fills a byte.
    """

    cdef rpm.FieldPtr pointer
    cdef object characteristic
    cdef Py_ssize_t degree
    cdef bint binary
    cdef Py_ssize_t bits
    cdef Py_ssize_t size  # of an entry, in bytes
    cdef Py_ssize_t width
    cdef object __weakref__

    def __init__(self, characteristic, tuple modulus):
        cdef vector[uint64_t] coefficients = modulus
        cdef uint64_t p
        cdef rpm.fmpz big
        if characteristic >> 64:
            rpm.fmpz_init(&big)
            try:
                rpm.fmpz_set_str(&big, f"{characteristic:x}".encode(), 16)
                with Watch(), nogil:
                    self.pointer = rpm.big_prime_field(&big)
            finally:
                rpm.fmpz_clear(&big)
        elif modulus:
            p = characteristic
            with Watch(), nogil:
                self.pointer = rpm.extension_field(p, coefficients)
        else:
            self.pointer = rpm.prime_field(characteristic)
        self.characteristic = characteristic
        self.degree = max(len(modulus) - 1, 1)
        self.binary = characteristic == 2
        self.bits = rpm.entry_bits(dereference(self.pointer))
        self.size = (self.bits + 7) // 8
        self.width = self.size // self.degree


# Rings with one characteristic and modulus share a field, so that their matrices can be combined.
cdef object live_fields = WeakValueDictionary()


cdef CoreField core_field(ring):
    """The field for a ring ``GF(q)`` or ``Zmod(n)``, or ``None`` if the core has none."""
    characteristic = int(ring.characteristic())
    modulus = ()
    if ring.order() != characteristic:
        if characteristic >> 64 or ring.degree() > MAX_DEGREE:
            return None
        modulus = tuple([int(c) for c in ring.modulus().list()])
    field = live_fields.get((characteristic, modulus))
    if field is not None:
        return field
    rpm.kernel()  # A bad SAGE_RPM_KERNEL is a ValueError too, which must not be caught below.
    try:
        field = CoreField(characteristic, modulus)
    except ValueError:
        return None
    return live_fields.setdefault((characteristic, modulus), field)


# The latest rings, by identity: rings that compare equal may hold their elements differently.
# Each value holds its ring, so that no other object can take its id.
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
