# Matrix_generic_dense: a list of elements.

from cpython.exc cimport PyErr_CheckSignals
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF
from cpython.sequence cimport PySequence_Fast_ITEMS
from sage.matrix.matrix0 cimport Matrix
from sage.matrix.matrix_generic_dense cimport Matrix_generic_dense

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport reserve
from sage_rpm._native.elements.base cimport Elements, untracked
from sage_rpm._native.matrices.entries cimport DenseEntries
from sage_rpm._native.matrices.transfer cimport Transfer

# Ctrl-C is looked for after this many entries.
cdef Py_ssize_t RUN_LENGTH = 1 << 14
# The cycle collector's passes over a longer list would show in the time of a call.
cdef Py_ssize_t UNTRACKED_LENGTH = 1 << 16


cdef class GenericDenseTransfer(Transfer):
    cdef double footprint(self, parent) except -1:
        return 8.0 * <double>parent.nrows() * <double>parent.ncols()

    cdef Matrix zero(self, cls, parent):
        reserve(self.footprint(parent))
        cdef Matrix_generic_dense result = cls.__new__(cls, parent)
        cdef Py_ssize_t k, start, count = result._nrows * result._ncols
        zero = result._base_ring.zero()
        cdef list entries = PyList_New(count)
        rpm.advise_huge_pages(PySequence_Fast_ITEMS(entries), count * sizeof(PyObject*))
        for start in range(0, count, 1 << 20):
            PyErr_CheckSignals()
            for k in range(start, min(start + (1 << 20), count)):
                Py_INCREF(zero)
                PyList_SET_ITEM(entries, k, zero)
        result._entries = entries if count < UNTRACKED_LENGTH else untracked(entries)
        return result

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        cdef Elements elements = to.elements
        if elements.field.bits == 1:
            return Transfer.load(self, to, a)
        cdef list entries = (<Matrix_generic_dense>a)._entries
        cdef Py_ssize_t i, j, wanted, done, cols = a._ncols, size = elements.field.size
        cdef PyObject** row
        for i in range(a._nrows):
            j = 0
            while j < cols:
                PyErr_CheckSignals()
                # Python code may have run, and another thread with it: look at the list afresh.
                if entries is None or len(entries) != a._nrows * cols:
                    raise ValueError("the matrix does not hold one element for each entry")
                row = PySequence_Fast_ITEMS(entries) + i * cols
                wanted = min(cols - j, RUN_LENGTH)
                done = elements.read_run(row + j, wanted, to.matrix.row(i) + j * size)
                j += done
                if done < wanted:
                    x = <object>row[j]
                    to.set(i, j, x)
                    j += 1
        return 0
