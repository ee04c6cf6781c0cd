cimport cython
cimport sage_rpm._native.rpm as rpm


@cython.final
cdef class CoreField:
    cdef rpm.FieldPtr pointer
    cdef object characteristic
    cdef Py_ssize_t degree
    cdef bint binary
    cdef Py_ssize_t bits
    cdef Py_ssize_t size  # of an entry, in bytes
    cdef Py_ssize_t width
    cdef object __weakref__


cdef CoreField core_field(ring)
