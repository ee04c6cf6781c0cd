# cython: language_level=3, cdivision=True, auto_pickle=False, binding=True
"""
The C++ core, as seen from Python.

:func:`load` copies a Sage matrix into a :class:`Storage`, whose methods run in the core, and
:meth:`Storage.to_sage` copies it back. Two small hierarchies do the copying: an ``Elements`` for
each family of field elements and a ``Transfer`` for each family of matrix classes. Their base
classes use Sage's own accessors and serve whatever has no subclass.
"""

# Functions called once an entry say `except -1` even if they cannot fail: without it Cython 3 asks
# for an error after each call, and `noexcept` is unknown to the Cython of older Sages.

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.number cimport PyNumber_Index
from cpython.object cimport Py_TYPE, PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cython.operator cimport dereference
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector
from sage.matrix.matrix0 cimport Matrix
from sage.structure.element cimport Element

cimport sage_rpm._rpm as rpm
from sage_rpm._rpm cimport Index

from functools import partial

cdef extern from *:
    bint PyObject_IS_GC(object x)
    void PyObject_GC_UnTrack(PyObject* x)
    int trailing_zeros "__builtin_ctzll"(uint64_t word)

include "_core_calls.pxi"
include "_core_probe.pxi"
include "_core_fields.pxi"

include "_core_elements.pxi"
include "_core_integer_mod.pxi"
include "_core_givaro.pxi"
include "_core_polynomials.pxi"

include "_core_storage.pxi"

include "_core_transfer.pxi"
include "_core_generic_dense.pxi"
include "_core_modn_dense.pxi"
include "_core_m4ri.pxi"
include "_core_sparse.pxi"


def supports(ring):
    """
    Return whether the core has that field.

    It has ``GF(p)`` and ``Zmod(p)`` for every prime, and ``GF(p^k)`` for `p < 2^{64}` and `k` up
    to 512.
    """
    return find_elements(ring) is not None


def load(Matrix matrix not None):
    """Return a :class:`Storage` with a copy of a Sage matrix over a field that is supported."""
    cdef Storage result = Storage.__new__(Storage)
    result.elements = elements_of(matrix._base_ring)
    rpm.assign_zero(result.matrix, result.elements.field.pointer, matrix._nrows, matrix._ncols)
    if not result.is_empty():
        transfer_for(type(matrix), matrix._base_ring).load(result, matrix)
    return result


def sub_permutation(parent, rows, cols):
    """Return the new matrix of ``parent``, over any ring, with ones at ``zip(rows, cols)``."""
    cls = matrix_class(parent)
    if len(rows) != len(cols):
        raise ValueError(f"{len(rows)} rows cannot be paired with {len(cols)} columns")
    ring = parent.base_ring()
    one = ring.one()
    cdef Matrix result = transfer_for(cls, ring).zero(cls, parent)
    cdef Py_ssize_t i, j, k
    for k in range(len(rows)):
        poll(k + 1)
        i, j = rows[k], cols[k]
        if not (0 <= i < result._nrows and 0 <= j < result._ncols):
            raise ValueError(f"{(i, j)} is not a position in {parent}")
        result.set_unsafe(i, j, one)
    return result


def require_memory(double size):
    """Raise ``MemoryError``, with the size, unless that many more bytes fit."""
    reserve(size)


def build_info():
    """
    Return a dictionary that describes the core.

    Its keys are ``'version'``, ``'flint'``, ``'blas'``, ``'kernel'`` for the kernel in use, and
    ``'kernels'`` for those that this CPU can run, best first.
    """
    return {
        "version": rpm.version().decode(),
        "flint": rpm.flint_release().decode(),
        "blas": rpm.blas_release().decode(),
        "kernel": rpm.kernel().decode(),
        "kernels": [name.decode() for name in rpm.kernels()],
    }


def num_threads():
    """Return the most threads that one call uses."""
    return rpm.num_threads()


def set_num_threads(count):
    """Set the most threads that one call uses."""
    count = PyNumber_Index(count)
    if not 1 <= count <= rpm.kMaxThreads:
        raise ValueError(f"the number of threads must be from 1 to {rpm.kMaxThreads}, not {count}")
    rpm.set_num_threads(count)


def set_kernel(str name not None):
    """Use that one of ``build_info()['kernels']`` from now on. It is meant for tests."""
    rpm.set_kernel(name.encode())


def route(matrix):
    """Return the names of the ``Transfer`` and the ``Elements`` that move a matrix, for tests."""
    ring = matrix.base_ring()
    return type(transfer_for(type(matrix), ring)).__name__, type(elements_of(ring)).__name__


include "_core_rational.pxi"
