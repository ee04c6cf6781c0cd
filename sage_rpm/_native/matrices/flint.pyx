# The classes that hold a matrix of FLINT as their first attribute.

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector
from sage.matrix.matrix0 cimport Matrix

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing, IntegerModRing_generic

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport Watch, reserve
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport DenseEntries
from sage_rpm._native.matrices.transfer cimport Transfer, sample_matrix
from sage_rpm._native.probe cimport attributes, readable

ctypedef unsigned long* word_pointer


@cython.final
cdef class FlintLayout:
    """Where the rows are, in a class whose entries take ``width`` bytes each."""

    def __init__(self, Py_ssize_t width):
        self.width = width

    cdef bint learn(self, Matrix a, list words) except -1:
        """Find the layout from a matrix of two rows, which must hold those signed words."""
        self.offset = type(a).__base__.__basicsize__
        if type(a).__basicsize__ < self.offset + sizeof(FlintMatrix):
            return False
        cdef FlintMatrix* inside = <FlintMatrix*>attributes(a, self.offset)
        if inside.nrows != 2 or inside.ncols != a._ncols:
            return False
        self.strided = inside.rows == <size_t>a._ncols
        if not (self.strided or readable(<void*>inside.rows, 2 * sizeof(char*))):
            return False
        cdef Py_ssize_t size = a._ncols * self.width
        if not (readable(self.row(a, 0), size) and readable(self.row(a, 1), size)):
            return False
        return list(memoryview(self.row(a, 0)[:size] + self.row(a, 1)[:size]).cast("q")) == words


cdef class NmodMatTransfer(Transfer):
    """``Matrix_modn_dense_flint``, from Sage 10.10 on: an ``nmod_mat_t``, a word an entry."""

    cdef FlintLayout layout

    cdef bint serves(self, ring) except -1:
        return isinstance(ring, IntegerModRing_generic)

    cdef double footprint(self, parent) except -1:
        return 8.0 * <double>parent.nrows() * (<double>parent.ncols() + 1)

    def probe(self, cls, ring):
        p = (<object>1 << 61) - 1
        values = [3, p - 1, 0, 17, 1, p // 3]
        cdef Matrix a = sample_matrix(cls, IntegerModRing(p), 2, 3, values)
        self.layout = FlintLayout(8)
        if not self.layout.learn(a, values):
            return False
        # What is written must be what Sage then reads, and a new matrix must start as zero.
        (<uint64_t*>self.layout.row(a, 1))[1] = 5
        return a[1, 1] == 5 and not any(self.zero(cls, a.parent()).list())

    cdef Matrix zero(self, cls, parent):
        reserve(self.footprint(parent))
        return cls.__new__(cls, parent)

    cdef int find_rows(self, vector[word_pointer]& rows, Matrix a) except -1:
        cdef Py_ssize_t i
        reserve(8.0 * a._nrows)
        rows.resize(a._nrows)
        for i in range(a._nrows):
            rows[i] = <word_pointer>self.layout.row(a, i)
        return 0

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        # The GIL is kept, so that no other thread is in the middle of an operation on `a`.
        cdef vector[word_pointer] rows
        self.find_rows(rows, a)
        if to.is_tiny():
            rpm.load_words(to.matrix, rows.data())
        else:
            with Watch():
                rpm.load_words(to.matrix, rows.data())
        return 0

    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements):
        cdef Matrix result = self.zero(cls, parent)
        cdef vector[word_pointer] rows
        self.find_rows(rows, result)
        rpm.advise_huge_pages(rows[0], 8 * result._nrows * result._ncols)
        with Watch(), nogil:
            rpm.store_words(rows.data(), a.matrix)
        return result
