# Matrix_modn_dense_float and Matrix_modn_dense_double: one array of residues, row after row.

from libc.stdlib cimport calloc, free

cdef struct ModnAttributes:
    char** rows
    char* entries
    long p

# From this many bytes on, a zero matrix takes pages that the system zeroes when they are touched.
cdef size_t LAZY_ZERO_SIZE = 1 << 17


@cython.internal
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

    cdef Matrix uninitialized(self, cls, parent, double size):
        reserve(size)
        if size < LAZY_ZERO_SIZE:
            return cls.__new__(cls, parent)
        return cls.__new__(cls, parent, zeroed_alloc=False)  # Sage 9 never zeroes, and ignores it.

    cdef Matrix zero(self, cls, parent):
        cdef double rows = parent.nrows(), cols = parent.ncols()
        cdef Matrix result = self.uninitialized(cls, parent, rows * (cols * self.width + 8))
        cdef ModnAttributes* inside = self.inside(result)
        cdef size_t i, stride = result._ncols * self.width, size = result._nrows * stride
        if size < LAZY_ZERO_SIZE:
            if size:
                memset(inside.entries, 0, size)
            return result
        free(inside.entries)
        inside.entries = <char*>calloc(size, 1)
        if inside.entries == NULL:
            raise MemoryError(f"cannot allocate {size} bytes")
        for i in range(<size_t>result._nrows):
            inside.rows[i] = inside.entries + i * stride
        return result

    cdef int load(self, Storage to, Matrix a) except -1:
        # The GIL is kept: in the middle of another thread's operation, entries are not reduced.
        if to.is_tiny():
            return self.load_entries(to, a)
        with Watch():
            self.load_entries(to, a)
        return 0

    cdef inline int load_entries(self, Storage to, Matrix a) except -1:
        if self.width == 4:
            rpm.load_floats(to.matrix, <float*>self.inside(a).entries)
        else:
            rpm.load_doubles(to.matrix, <double*>self.inside(a).entries)
        return 0

    cdef Matrix store(self, Storage a, cls, parent, Elements elements):
        cdef double rows = a.matrix.rows(), cols = a.matrix.cols()
        cdef Matrix result = self.uninitialized(cls, parent, rows * (cols * self.width + 8))
        cdef char* entries = self.inside(result).entries
        rpm.advise_huge_pages(entries, result._nrows * result._ncols * self.width)
        with Watch(), nogil:
            if self.width == 4:
                rpm.store_floats(<float*>entries, a.matrix)
            else:
                rpm.store_doubles(<double*>entries, a.matrix)
        return result


@cython.internal
cdef class FloatTransfer(ModnDenseTransfer):
    def __init__(self):
        self.width = sizeof(float)


@cython.internal
cdef class DoubleTransfer(ModnDenseTransfer):
    def __init__(self):
        self.width = sizeof(double)


DIRECT_TRANSFERS["sage.matrix.matrix_modn_dense_float.Matrix_modn_dense_float"] = FloatTransfer
DIRECT_TRANSFERS["sage.matrix.matrix_modn_dense_double.Matrix_modn_dense_double"] = DoubleTransfer
