# Sparse matrices, by their non-zero entries.
#
# Uses: calls.pxi, probe.pxi, elements/elements.pxi, matrices/entries.pxi, matrices/transfer.pxi

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from sage.matrix.matrix0 cimport Matrix
from sage.matrix.matrix_modn_sparse cimport Matrix_modn_sparse
from sage.modules.vector_modn_sparse cimport (
    c_vector_modint, clear_c_vector_modint, init_c_vector_modint
)

from sage_rpm._native.rpm cimport Index

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic


@cython.internal
cdef class SparseTransfer(Transfer):
    cdef double footprint(self, parent) except -1:
        """Sage's compiled sparse classes keep two arrays for each row."""
        return 112.0 * <double>parent.nrows()

    cdef double nonzero_footprint(self) except -1:
        """A place in a dictionary, and a pair of indices."""
        return 200

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        cdef Py_ssize_t i, j, step = 0
        # Iterating over a dictionary that another thread resizes is an error, and no crash.
        for (i, j), x in (a._dict() if DIRECT else public_entries(a)).items():
            step += 1
            poll(step)
            if not (0 <= i < a._nrows and 0 <= j < a._ncols):
                raise ValueError(f"the matrix has an entry at {(i, j)}, outside its bounds")
            to.set(i, j, x)
        return 0


@cython.internal
cdef class DictionaryTransfer(SparseTransfer):
    cdef double footprint(self, parent) except -1:
        return 0


@cython.internal
cdef class ModnSparseTransfer(SparseTransfer):
    cdef bint serves(self, ring) except -1:
        return isinstance(ring, IntegerModRing_generic)

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        cdef Py_ssize_t i, k
        cdef c_vector_modint* row
        for i in range(a._nrows):
            PyErr_CheckSignals()
            row = &(<Matrix_modn_sparse>a).rows[i]
            for k in range(row.num_nonzero):
                # Sage leaves negative entries in places.
                to.set_residue(i, row.positions[k], (row.entries[k] % row.p + row.p) % row.p)
        return 0

    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements):
        cdef Index i, j, k, count
        cdef double total = 0
        for i in range(a.matrix.rows()):
            total += a.count_nonzero(i)
        reserve(self.footprint(parent) + 16 * total)
        cdef Matrix_modn_sparse result = self.zero(cls, parent)
        cdef c_vector_modint row
        for i in range(result._nrows):
            count = a.count_nonzero(i)
            if count:
                init_c_vector_modint(&row, result.p, result._ncols, count)
                j = -1
                for k in range(count):
                    j = row.positions[k] = a.next_nonzero(i, j + 1)
                    row.entries[k] = a.residue(i, j)
                clear_c_vector_modint(&result.rows[i])
                result.rows[i] = row
        return result


DIRECT_TRANSFERS["sage.matrix.matrix_generic_sparse.Matrix_generic_sparse"] = DictionaryTransfer
DIRECT_TRANSFERS[qualified_name(Matrix_modn_sparse)] = ModnSparseTransfer
