from sage.matrix.matrix0 cimport Matrix

from sage_rpm._native.matrices.sparse cimport SparseTransfer
from sage_rpm._native.matrices.transfer cimport Transfer

cdef Transfer transfer_for(cls, ring)
cdef SparseTransfer sparse_transfer(cls, ring)
cdef Matrix new_zero(cls, parent, ring)
