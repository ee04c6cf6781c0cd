from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

cimport cython
cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.rpm cimport Index

cdef extern from *:
    int PROOF_REQUIRED "int(rpm::Proof::kRequired)"
    int PROOF_OPTIONAL "int(rpm::Proof::kOptional)"

cdef extern from "watcher.h" namespace "bridge":
    cdef cppclass Watcher:
        void start(object report)
        void stop()


@cython.final
cdef class Watch:
    cdef Watcher watcher


cdef int part_number(part) except -1
cdef int side_number(side) except -1
cdef rpm.Options parse_options(arguments) except *
cdef int read_indices(vector[Index]& to, indices) except -1
cdef tuple index_tuple(const vector[Index]& indices)
cdef tuple pivots_tuple(const rpm.Pivots& pivots)
cdef int read_pivots(rpm.Pivots& to, pivots) except -1


cdef inline rpm.Proof proof_mode(bint proof):
    return <rpm.Proof>(PROOF_REQUIRED if proof else PROOF_OPTIONAL)


cdef inline int poll(Py_ssize_t step) except -1:
    """Let Ctrl-C through, once in 256 steps. A signal handler may run any Python code."""
    return 0 if step & 255 else PyErr_CheckSignals()


cdef inline int reserve(double size) except -1:
    """Raise ``MemoryError`` unless that many more bytes fit."""
    if size >= 65536:  # the core takes less for granted
        rpm.require_memory(size)
    return 0
