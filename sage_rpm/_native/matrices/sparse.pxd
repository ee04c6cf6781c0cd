from sage.matrix.matrix0 cimport Matrix

from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport SparseEntries
from sage_rpm._native.matrices.transfer cimport Transfer
from sage_rpm._native.rpm cimport Index


cdef class SparseTransfer(Transfer):
    cdef Index count(self, Matrix a) except -1
    cdef int read(self, SparseEntries to, Matrix a) except -1
    cdef int read_dictionary(self, SparseEntries to, Matrix a, dict entries) except -1
    cdef Matrix write(self, SparseEntries a, cls, parent, Elements elements)
    cdef int write_row(self, Matrix to, Index i, SparseEntries a, Elements elements) except -1
