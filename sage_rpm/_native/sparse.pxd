cimport cython

from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport SparseEntries
from sage_rpm._native.rpm cimport Index


@cython.final
cdef class SparseStorage(SparseEntries):
    pass


cdef SparseStorage empty_sparse(Elements elements, Index ncols)
