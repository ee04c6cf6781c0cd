cimport cython
from sage.matrix.matrix0 cimport Matrix

from sage_rpm._native.probe cimport attributes

# What nmod_mat_t, fmpz_mat_t and fmpq_mat_t begin with.
cdef struct FlintMatrix:
    char* entries
    long nrows
    long ncols
    size_t rows  # before FLINT 3.3, an array of pointers to the rows; since, their distance


@cython.final
cdef class FlintLayout:
    cdef Py_ssize_t offset
    cdef Py_ssize_t width
    cdef bint strided

    cdef inline char* row(self, a, Py_ssize_t i):
        cdef FlintMatrix* inside = <FlintMatrix*>attributes(a, self.offset)
        if self.strided:
            return inside.entries + i * inside.rows * self.width
        return (<char**>inside.rows)[i]

    cdef bint learn(self, Matrix a, list words) except -1
