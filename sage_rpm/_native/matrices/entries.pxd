from libc.stdint cimport uint64_t

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.rpm cimport Index

cdef extern from *:
    int trailing_zeros "__builtin_ctzll"(uint64_t word)


cdef class DenseEntries:
    cdef rpm.Matrix matrix
    cdef Elements elements

    cdef inline bint is_empty(self) except -1:
        return self.matrix.rows() == 0 or self.matrix.cols() == 0

    cdef inline bint is_tiny(self) except -1:
        """Whether all work on it is too short to repay a Watch and releasing the GIL."""
        return self.matrix.rows() <= 16 and self.matrix.cols() <= 16 and self.matrix.stride() <= 128

    cdef inline get(self, Index i, Index j, Elements elements):
        cdef unsigned char* row = self.matrix.row(i)
        cdef unsigned char bit
        if elements.field.bits == 1:
            bit = row[j >> 3] >> (j & 7) & 1
            return elements.element(&bit)
        return elements.element(row + j * elements.field.size)

    cdef inline int set(self, Index i, Index j, x) except -1:
        """Set an entry that is zero so far."""
        cdef unsigned char* row = self.matrix.row(i)
        cdef unsigned char bit = 0
        if self.elements.field.bits == 1:
            self.elements.read(x, &bit)
            row[j >> 3] |= bit << (j & 7)
        else:
            self.elements.read(x, row + j * self.elements.field.size)
        return 0

    cdef inline Index next_nonzero(self, Index i, Index j):
        """The first column from ``j`` on with a non-zero entry in row ``i``, or ``ncols``."""
        cdef Index cols = self.matrix.cols(), bits = self.elements.field.bits
        if j >= cols:
            return cols
        cdef uint64_t* words = <uint64_t*>self.matrix.row(i)
        cdef Index start = j * bits, k = start >> 6, count = (cols * bits + 63) >> 6
        cdef uint64_t word = words[k] >> (start & 63) << (start & 63)
        while not word:
            k += 1
            if k == count:
                return cols
            word = words[k]
        cdef Index bit = 64 * k + trailing_zeros(word)
        return j if bit < start + bits else bit // bits

    cdef Index count_nonzero(self, Index i) except -1


cdef class SparseEntries:
    cdef rpm.SparseMatrix matrix
    cdef Elements elements

    cdef int append(self, Index j, x) except -1
    cdef value(self, Index k, Elements elements, bint integral)
