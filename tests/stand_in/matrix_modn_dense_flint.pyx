# cython: language_level=3
"""
A stand-in for the class of that name in Sage 10.10: a dense matrix whose first attribute is an
nmod_mat_t. The other class has the same entries behind the layout that this FLINT does not use.
"""

from libc.stdlib cimport free, malloc
from sage.matrix.matrix_dense cimport Matrix_dense

cdef extern from "flint/nmod_mat.h":
    ctypedef struct nmod_mat_struct:
        pass

    void nmod_mat_init(nmod_mat_struct* a, long rows, long cols, unsigned long p)
    void nmod_mat_clear(nmod_mat_struct* a)
    unsigned long* nmod_mat_entry_ptr(nmod_mat_struct* a, long i, long j)
    int FLINT_RELEASE "__FLINT_RELEASE"

cdef struct Header:
    unsigned long* entries
    long nrows
    long ncols
    size_t rows


cdef int fill(a, entries) except -1:
    """Set the entries from a list. Any other argument stands for the zero matrix."""
    for k, x in enumerate(entries if isinstance(entries, list) else []):
        a[divmod(k, a.ncols())] = x
    return 0


cdef class Matrix_modn_dense_flint(Matrix_dense):
    cdef nmod_mat_struct value

    def __cinit__(self, parent, *args, **keywords):
        nmod_mat_init(&self.value, self._nrows, self._ncols, parent.base_ring().order())

    def __init__(self, parent, entries=None, copy=None, coerce=True):
        fill(self, entries)

    def __dealloc__(self):
        nmod_mat_clear(&self.value)

    cdef get_unsafe(self, Py_ssize_t i, Py_ssize_t j):
        return self._base_ring(nmod_mat_entry_ptr(&self.value, i, j)[0])

    cdef set_unsafe(self, Py_ssize_t i, Py_ssize_t j, x):
        nmod_mat_entry_ptr(&self.value, i, j)[0] = int(x)

    def set_word(self, i, j, word):
        nmod_mat_entry_ptr(&self.value, i, j)[0] = word

    def swap_row_pointers(self, i, k):
        """Exchange two rows as FLINT did before 3.3. Return whether this FLINT can."""
        cdef unsigned long** rows = <unsigned long**>(<Header*>&self.value).rows
        if FLINT_RELEASE < 30300:
            rows[i], rows[k] = rows[k], rows[i]
        return FLINT_RELEASE < 30300


cdef class OtherLayout(Matrix_dense):
    cdef Header header
    cdef nmod_mat_struct value

    def __cinit__(self, parent, *args, **keywords):
        cdef Py_ssize_t i, rows = self._nrows if self._ncols else 0
        nmod_mat_init(&self.value, self._nrows, self._ncols, parent.base_ring().order())
        self.header = (<Header*>&self.value)[0]
        self.header.rows = self._ncols
        if FLINT_RELEASE >= 30300:
            self.header.rows = <size_t>malloc(sizeof(void*) * (rows + 1))
            for i in range(rows):
                (<unsigned long**>self.header.rows)[i] = nmod_mat_entry_ptr(&self.value, i, 0)

    def __init__(self, parent, entries=None, copy=None, coerce=True):
        fill(self, entries)

    def __dealloc__(self):
        if FLINT_RELEASE >= 30300:
            free(<void*>self.header.rows)
        nmod_mat_clear(&self.value)

    cdef get_unsafe(self, Py_ssize_t i, Py_ssize_t j):
        return self._base_ring(nmod_mat_entry_ptr(&self.value, i, j)[0])

    cdef set_unsafe(self, Py_ssize_t i, Py_ssize_t j, x):
        nmod_mat_entry_ptr(&self.value, i, j)[0] = int(x)
