# Matrix_mod2_dense and Matrix_gf2e_dense: M4RI's rows of bits, with 1, 2, 4, 8 or 16 to an entry.

from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from sage.matrix.matrix0 cimport Matrix

from random import Random

from sage.rings.finite_rings.finite_field_base import FiniteField

from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport DenseEntries
from sage_rpm._native.matrices.transfer cimport Transfer, sample_matrix
from sage_rpm._native.probe cimport attributes, readable
from sage_rpm._native.rpm cimport Index

# M4RI's mzd_t. What `words` points to has changed between releases.
cdef struct Mzd:
    int nrows
    int ncols
    int64_t width
    int64_t stride
    char unused[32]
    void* words

cdef enum MzdLayout:
    ROW_POINTERS  # up to release 20200125: a pointer for each row
    STRIDED  # since: the first row, and the others `stride` words apart


cdef inline uint64_t spread_nibbles(uint64_t x):
    """Move each of the 8 low nibbles to a byte of its own."""
    x = (x | x << 16) & 0x0000FFFF0000FFFFULL
    x = (x | x << 8) & 0x00FF00FF00FF00FFULL
    return (x | x << 4) & 0x0F0F0F0F0F0F0F0FULL


cdef inline uint64_t gather_nibbles(uint64_t x):
    x = (x | x >> 4) & 0x00FF00FF00FF00FFULL
    x = (x | x >> 8) & 0x0000FFFF0000FFFFULL
    return (x | x >> 16) & 0xFFFFFFFFULL


cdef inline uint64_t spread_pairs(uint64_t x):
    """Move each of the 8 low pairs of bits to a byte of its own."""
    x = (x | x << 24) & 0x000000FF000000FFULL
    x = (x | x << 12) & 0x000F000F000F000FULL
    return (x | x << 6) & 0x0303030303030303ULL


cdef inline uint64_t gather_pairs(uint64_t x):
    x = (x | x >> 6) & 0x000F000F000F000FULL
    x = (x | x >> 12) & 0x000000FF000000FFULL
    return (x | x >> 24) & 0xFFFFULL


cdef inline int m4ri_entry_bits(int degree):
    cdef int bits = 1
    while bits < degree:
        bits *= 2
    return bits


cdef class M4riTransfer(Transfer):
    """Entries of 2 and 4 bits take a byte in the core. The other rows are the same in both."""

    cdef Py_ssize_t offset
    cdef MzdLayout layout

    cdef Mzd* bit_matrix(self, a) except? NULL:
        return (<Mzd**>attributes(a, self.offset))[0]

    cdef inline uint64_t* row(self, Mzd* bits, Py_ssize_t i):
        if self.layout == ROW_POINTERS:
            return (<uint64_t**>bits.words)[i]
        return <uint64_t*>bits.words + i * bits.stride

    cdef int entry_bits(self, ring) except -1:
        return 1

    cdef bint serves(self, ring) except -1:
        return ring.order() == 2

    cdef double footprint(self, parent) except -1:
        cdef double row_bits = <double>parent.ncols() * self.entry_bits(parent.base_ring())
        if row_bits > INT_MAX or parent.nrows() > INT_MAX:
            raise MemoryError(f"M4RI cannot hold a {parent.nrows()} by {parent.ncols()} matrix")
        return <double>parent.nrows() * (row_bits / 8 + 24)

    def probe(self, cls, ring):
        self.offset = cls.__base__.__basicsize__
        if cls.__basicsize__ < self.offset + sizeof(void*):
            return False
        cdef int i, width = self.entry_bits(ring), ncols = 192 // width
        # Entries are 0, 1 and the generator, in rows of three words that all differ.
        choices = [ring.zero(), ring.one(), ring.gen()][:min(width + 1, 3)]
        random = Random(0)
        codes = [[random.randrange(len(choices)) for _ in range(ncols)] for _ in range(3)]
        a = sample_matrix(cls, ring, 3, ncols, [choices[c] for row in codes for c in row])
        expected = [
            sum([c << (width * j) for j, c in enumerate(row)]).to_bytes(24, "little")
            for row in codes
        ]
        if not readable((<void**>attributes(a, self.offset))[0], sizeof(void*)):
            return False
        cdef Mzd* bits = self.bit_matrix(a)
        if not readable(bits, sizeof(Mzd)) or bits.nrows != 3 or bits.ncols != 192:
            return False
        if not readable(bits.words, 24):
            return False
        for self.layout in ROW_POINTERS, STRIDED:
            for i in range(3):
                if not readable(self.row(bits, i), 24):
                    break
                if (<char*>self.row(bits, i))[:24] != expected[i]:
                    break
            else:
                return True
        return False

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        cdef int width = m4ri_entry_bits(to.elements.field.degree)
        cdef Index i, k, used = a._ncols * to.elements.field.bits, count = (used + 63) >> 6
        cdef uint64_t* source
        cdef uint64_t* target
        for i in range(a._nrows):
            PyErr_CheckSignals()
            source = self.row(self.bit_matrix(a), i)
            target = <uint64_t*>to.matrix.row(i)
            if width == 2:
                for k in range(count):
                    target[k] = spread_pairs((<uint16_t*>source)[k])
            elif width == 4:
                for k in range(count):
                    target[k] = spread_nibbles((<uint32_t*>source)[k])
            else:
                memcpy(target, source, 8 * count)
            if used & 63:  # M4RI does not promise zeros past the last column.
                target[count - 1] &= (<uint64_t>1 << (used & 63)) - 1
        return 0

    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements):
        cdef Matrix result = self.zero(cls, parent)
        cdef int width = m4ri_entry_bits(elements.field.degree)
        cdef Index i, k, count = (result._ncols * elements.field.bits + 63) >> 6
        cdef uint64_t* source
        cdef uint64_t* target
        for i in range(result._nrows):
            PyErr_CheckSignals()
            source = <uint64_t*>a.matrix.row(i)
            target = self.row(self.bit_matrix(result), i)
            if width == 2:
                for k in range(count):
                    (<uint16_t*>target)[k] = <uint16_t>gather_pairs(source[k])
            elif width == 4:
                for k in range(count):
                    (<uint32_t*>target)[k] = <uint32_t>gather_nibbles(source[k])
            else:
                memcpy(target, source, 8 * count)
        return result


cdef class M4rieTransfer(M4riTransfer):
    """M4RIE's mzed_t begins with a pointer to an mzd_t."""

    cdef Mzd* bit_matrix(self, a) except? NULL:
        return (<Mzd***>attributes(a, self.offset))[0][0]

    cdef int entry_bits(self, ring) except -1:
        return m4ri_entry_bits(ring.degree())

    cdef bint serves(self, ring) except -1:
        return isinstance(ring, FiniteField) and ring.characteristic() == 2 and ring.degree() > 1
