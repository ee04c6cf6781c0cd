from cpython.object cimport PyObject

# If this is false, no probe is run, and matrices and elements go through Sage's public methods.
cdef bint DIRECT

cdef str qualified_name(cls)
cdef bint readable(const void* address, size_t size) except -1
cdef bint passes(probe) except -1


cdef inline void* attributes(x, Py_ssize_t offset):
    """The attributes that a Cython class adds to a base class of size ``offset``."""
    return <char*><PyObject*>x + offset
