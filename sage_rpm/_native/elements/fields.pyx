# The core's field for a Sage ring.

cimport cython
from cython.operator cimport dereference
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from sage.misc.weak_dict import WeakValueDictionary

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport Watch

# Past this degree of an extension, Sage's own arithmetic on elements is the faster.
cdef Py_ssize_t MAX_DEGREE = 512


@cython.final
cdef class CoreField:
    """
    A field of the core. An entry is ``degree`` coefficients of ``width`` bytes or, in
    characteristic 2, of one bit. Taken out of a matrix, an entry of GF(2) fills a byte.
    """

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
