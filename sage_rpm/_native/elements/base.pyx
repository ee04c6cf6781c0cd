# Conversions between Sage's elements and the core's entries, through Sage's public methods.
# A subclass for each family of elements replaces them with direct ones.

from cpython.object cimport Py_TYPE, PyObject
from libc.stdint cimport uint8_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

import threading
from random import Random

from sage_rpm._native.elements.fields cimport CoreField

# Fields up to this order make each element once.
cdef Py_ssize_t MAX_TABLE_ORDER = 1 << 16


cdef bint in_main_thread() except -1:
    return threading.current_thread() is threading.main_thread()


cdef class Elements:
    """The conversions for one ring."""

    def __init__(self, ring, CoreField field):
        self.ring = ring
        self.field = field
        self.zero = ring.zero()
        self.element_type = Py_TYPE(self.zero)
        self.in_pari = type(self.zero).__name__ == "FiniteFieldElement_pari_ffelt"
        words = field.size // 8 + 1 if field.binary or field.degree == 1 else field.degree
        self.element_size = (96 if field.degree == 1 else 320) + 16 * words
        if ring.order() <= MAX_TABLE_ORDER:
            self.table = [None] * int(ring.order())
            self.radix = field.characteristic

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1:
        """
        Convert items up to the first that needs ``read_any``, and return how many there were.

        No Python code runs meanwhile, so whatever holds the items cannot change.
        """
        return 0

    cdef int read_any(self, x, unsigned char* entry) except -1:
        """Convert an element of the ring."""
        cdef CoreField field = self.field
        cdef bytes data
        cdef object step  # in bits, for shifts of any length
        if field.degree == 1:
            data = (int(x) % field.characteristic).to_bytes(field.size, "little")
        else:
            coefficients = [int(c) for c in x.polynomial().list()]
            step = 1 if field.binary else 8 * field.width
            number = sum([c << (step * k) for k, c in enumerate(coefficients)])
            data = number.to_bytes(field.size, "little")
        memcpy(entry, <char*>data, field.size)
        return 0

    cdef make(self, const unsigned char* entry):
        """The element for an entry."""
        cdef CoreField field = self.field
        number = int.from_bytes(entry[:field.size], "little")
        if field.degree == 1:
            return self.ring(number)
        cdef object step = 1 if field.binary else 8 * field.width
        generator = self.ring.gen()
        x = self.zero
        for k in reversed(range(field.degree)):
            x = x * generator + self.ring(number >> (step * k) & ((1 << step) - 1))
        return x

    cdef bint usable(self) except -1:
        """Whether this thread can compute with the elements. PARI crashes in all but one."""
        return not self.in_pari or in_main_thread()

    cdef int require_usable(self) except -1:
        if not self.usable():
            raise RuntimeError(
                f"PARI holds the elements of {self.ring}, and works only in the main thread"
            )
        return 0

    def layout_is_known(self):
        """Whether a subclass can use its pointers without a crash."""
        return True

    def probe(self):
        """Whether the direct conversions agree with the public ones."""
        if not self.layout_is_known():
            return False
        cdef Elements public = Elements(self.ring, self.field)
        cdef vector[uint8_t] expected = vector[uint8_t](self.field.size)
        cdef vector[uint8_t] found = expected
        ring = self.ring
        generator = ring.gen()
        dense = generator ** Random(0).randrange(int(ring.order()))
        top = generator ** (self.field.degree - 1)
        for x in self.zero, ring.one(), generator, -top, dense, dense * dense + top:
            public.read_any(x, expected.data())
            for _ in range(2):  # the second time, from whatever the first one filled in
                self.read(x, found.data())
                if found != expected:
                    return False
            for made in self.make(expected.data()), public.make(expected.data()):
                if made.parent() is not ring or made != x or made * dense != x * dense:
                    return False
        return True
