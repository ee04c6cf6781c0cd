cimport cython
from sage.matrix.matrix0 cimport Matrix

from sage_rpm._native.matrices.entries cimport DenseEntries


@cython.final
cdef class Storage(DenseEntries):
    pass


cpdef Storage load(Matrix matrix)
