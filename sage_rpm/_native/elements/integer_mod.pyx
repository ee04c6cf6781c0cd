# Residues: IntegerMod_int, IntegerMod_int64 and IntegerMod_gmp.

from cpython.object cimport PyObject
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector
from sage.libs.gmp.types cimport mp_ptr, mpz_ptr, mpz_t
from sage.rings.finite_rings.integer_mod cimport IntegerMod_gmp, IntegerMod_int, IntegerMod_int64

from sage_rpm._native.elements.base cimport Elements, untracked
from sage_rpm._native.elements.fields cimport CoreField
from sage_rpm._native.elements.words cimport get_word, get_words, prefetch, put_word, put_words


cdef class Residues(Elements):
    def probe(self):
        """Sage's own .pxd file gives the layout, so there is nothing to try."""
        return True


cdef class WordResidues(Residues):
    cdef bint narrow
    cdef uint64_t p

    def __init__(self, ring, CoreField field):
        Elements.__init__(self, ring, field)
        self.narrow = isinstance(self.zero, IntegerMod_int)
        self.p = field.characteristic

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1:
        cdef Py_ssize_t k, size = self.field.size
        cdef uint64_t value
        for k in range(count):
            if not self.owns(items, k, count):
                return k
            if self.narrow:
                value = (<IntegerMod_int>items[k]).ivalue
            else:
                value = (<IntegerMod_int64>items[k]).ivalue
            if value >= self.p:
                return k
            put_word(to + k * size, size, value)
        return count

    cdef make(self, const unsigned char* entry):
        cdef uint64_t value = get_word(entry, self.field.size)
        if self.narrow:
            return (<IntegerMod_int>self.zero)._new_c(value)
        return untracked((<IntegerMod_int64>self.zero)._new_c(value))


cdef class GmpResidues(Residues):
    """Sage's GMP may not be ours, so ours is not called, and Sage's does the allocating."""

    cdef vector[uint64_t] limbs  # scratch, as long as the characteristic

    def __init__(self, ring, CoreField field):
        Elements.__init__(self, ring, field)
        self.limbs.resize((field.size + 7) // 8)

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1:
        cdef Py_ssize_t k, size = self.field.size
        cdef mpz_ptr value
        for k in range(count):
            if not self.owns(items, k, count):
                return k
            if k + 12 < count and items[k + 12].ob_type == self.element_type:
                prefetch((<IntegerMod_gmp>items[k + 12]).value._mp_d)
            value = &(<IntegerMod_gmp>items[k]).value[0]
            put_words(to + k * size, size, <uint64_t*>value._mp_d, value._mp_size)
        return count

    cdef make(self, const unsigned char* entry):
        cdef IntegerMod_gmp x = (<IntegerMod_gmp>self.zero)._new_c()
        cdef mpz_t value
        value._mp_alloc = self.limbs.size()
        value._mp_d = <mp_ptr>self.limbs.data()
        value._mp_size = get_words(entry, self.field.size, self.limbs.data(), self.limbs.size())
        x.set_from_mpz(value)
        return untracked(x)
