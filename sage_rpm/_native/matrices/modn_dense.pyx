# Matrix_modn_dense_float and Matrix_modn_dense_double: one array of residues, row after row.

from libc.string cimport memset
from sage.matrix.matrix0 cimport Matrix

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing, IntegerModRing_generic
from sage.version import version as sage_version

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport Watch, poll, reserve
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport DenseEntries
from sage_rpm._native.matrices.transfer cimport Transfer, sample_matrix
from sage_rpm._native.probe cimport attributes, readable

cdef struct ModnAttributes:
    char** rows
    char* entries
    long p

# Recent Sages make a zero matrix of pages that the system zeroes when they are first touched. Older
# ones write every entry, slowly. Only speed depends on this being right.
cdef bint SAGE_ZEROES_LAZILY = [int(part) for part in sage_version.split(".")[:2]] >= [10, 3]
# Below this many bytes, how the memory is zeroed matters less than the time of the call.
cdef size_t LAZY_ZERO_SIZE = 1 << 17


cdef class ModnDenseTransfer(Transfer):
    cdef Py_ssize_t offset
    cdef size_t width  # of an entry

    cdef inline ModnAttributes* inside(self, a):
        return <ModnAttributes*>attributes(a, self.offset)

    cdef bint serves(self, ring) except -1:
        return isinstance(ring, IntegerModRing_generic)

    def probe(self, cls, ring):
        self.offset = cls.__base__.__base__.__basicsize__
        if cls.__basicsize__ < self.offset + sizeof(ModnAttributes):
            return False
        values = [3, 250, 0, 17, 1, 100]
        a = sample_matrix(cls, IntegerModRing(251), 2, 3, values)
        cdef ModnAttributes* inside = self.inside(a)
        if not (
            inside.p == 251
            and readable(inside.entries, 6 * self.width)
            and readable(inside.rows, 2 * sizeof(char*))
            and inside.rows[0] == inside.entries
            and inside.rows[1] == inside.entries + 3 * self.width
        ):
            return False
        a.swap_rows(0, 1)  # must move the entries, not the pointers
        found = memoryview(inside.entries[:6 * self.width]).cast("f" if self.width == 4 else "d")
        return list(found) == values[3:] + values[:3]

    cdef double footprint(self, parent) except -1:
        return <double>parent.nrows() * (<double>parent.ncols() * self.width + 8)

    cdef Matrix uninitialized(self, cls, parent, double size):
        reserve(size)
        if size < LAZY_ZERO_SIZE:
            return cls.__new__(cls, parent)
        # Sage 9 never zeroes here, and ignores the keyword.
        cdef Matrix result = cls.__new__(cls, parent, zeroed_alloc=False)
        cdef size_t count = result._nrows * result._ncols
        rpm.advise_huge_pages(self.inside(result).entries, count * self.width)
        return result

    cdef Matrix zero(self, cls, parent):
        cdef double size = self.footprint(parent)
        if SAGE_ZEROES_LAZILY and size >= LAZY_ZERO_SIZE:
            return Transfer.zero(self, cls, parent)
        cdef Matrix result = self.uninitialized(cls, parent, size)
        cdef Py_ssize_t i, stride = result._ncols * self.width
        for i in range(result._nrows if stride else 0):
            poll(i + 1)
            memset(self.inside(result).entries + i * stride, 0, stride)
        return result

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        # The GIL is kept: in the middle of another thread's operation, entries are not reduced.
        if to.is_tiny():
            return self.load_entries(to, a)
        with Watch():
            self.load_entries(to, a)
        return 0

    cdef inline int load_entries(self, DenseEntries to, Matrix a) except -1:
        if self.width == 4:
            rpm.load_floats(to.matrix, <float*>self.inside(a).entries)
        else:
            rpm.load_doubles(to.matrix, <double*>self.inside(a).entries)
        return 0

    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements):
        cdef Matrix result = self.uninitialized(cls, parent, self.footprint(parent))
        cdef char* entries = self.inside(result).entries
        with Watch(), nogil:
            if self.width == 4:
                rpm.store_floats(<float*>entries, a.matrix)
            else:
                rpm.store_doubles(<double*>entries, a.matrix)
        return result


cdef class FloatTransfer(ModnDenseTransfer):
    def __init__(self):
        self.width = sizeof(float)


cdef class DoubleTransfer(ModnDenseTransfer):
    def __init__(self):
        self.width = sizeof(double)
