cimport cython
from libcpp.memory cimport unique_ptr
from sage.matrix.matrix0 cimport Matrix

cimport sage_rpm._native.rpm as rpm


@cython.final
cdef class RationalStorage:
    cdef unique_ptr[rpm.RationalMatrix] matrix
    cdef readonly Py_ssize_t nrows, ncols

    cdef inline rpm.fmpq_mat_struct* get(self):
        return self.matrix.get().get()

    cdef bint is_tiny(self) except -1


cdef RationalStorage zero_rational(Py_ssize_t nrows, Py_ssize_t ncols)
cpdef RationalStorage load_rational(Matrix matrix)
