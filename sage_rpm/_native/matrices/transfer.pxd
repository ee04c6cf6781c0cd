from sage.matrix.matrix0 cimport Matrix

from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport DenseEntries


cdef class Transfer:
    cdef double footprint(self, parent) except -1
    cdef double nonzero_footprint(self) except -1
    cdef bint serves(self, ring) except -1
    cdef Matrix zero(self, cls, parent)
    cdef int load(self, DenseEntries to, Matrix a) except -1
    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements)


cdef get_entry(Matrix a, Py_ssize_t i, Py_ssize_t j)
cdef int set_entry(Matrix a, Py_ssize_t i, Py_ssize_t j, x) except -1
cdef int require_inside(Matrix a, Py_ssize_t i, Py_ssize_t j) except -1
cdef matrix_class(parent)
cdef Matrix sample_matrix(cls, ring, Py_ssize_t nrows, Py_ssize_t ncols, list entries)
