from sage.matrix.matrix0 cimport Matrix

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.matrices.flint cimport FlintLayout

cdef FlintLayout number_layout(cls)
cdef int load_numbers(rpm.RationalMatrix* to, Matrix a) except -1
cdef Matrix store_numbers(Matrix result, rpm.RationalMatrix* a)


cdef inline bint is_pointer(long word):
    return word >> 62 == 1
