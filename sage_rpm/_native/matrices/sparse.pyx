# Sparse matrices, by their non-zero entries.

from libc.stdint cimport int64_t
from sage.libs.gmp.types cimport mpq_ptr
from sage.matrix.matrix0 cimport Matrix
from sage.matrix.matrix_generic_sparse cimport Matrix_generic_sparse
from sage.matrix.matrix_integer_sparse cimport Matrix_integer_sparse
from sage.matrix.matrix_modn_sparse cimport Matrix_modn_sparse
from sage.matrix.matrix_rational_sparse cimport Matrix_rational_sparse
from sage.modules.vector_integer_sparse cimport mpz_vector
from sage.modules.vector_modn_sparse cimport (
    c_vector_modint, clear_c_vector_modint, init_c_vector_modint
)
from sage.modules.vector_rational_sparse cimport mpq_vector, mpq_vector_clear, mpq_vector_init
from sage.rings.rational cimport Rational

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport Watch, poll, reserve
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.numbers cimport numbers_bridge, read_mpq
from sage_rpm._native.elements.words cimport prefetch
from sage_rpm._native.matrices.entries cimport DenseEntries, SparseEntries
from sage_rpm._native.matrices.transfer cimport Transfer, set_entry
from sage_rpm._native.rpm cimport Index
from sage_rpm._native.matrices.transfer import public_entries

cdef extern from "bridge.h" namespace "bridge":
    void exchange_numbers(mpq_ptr x, mpq_ptr y)


cdef class SparseTransfer(Transfer):
    """To and from dense storage too, by way of the sparse one."""

    cdef double footprint(self, parent) except -1:
        """Sage's compiled sparse classes keep two arrays for each row."""
        return 112.0 * <double>parent.nrows()

    cdef double nonzero_footprint(self) except -1:
        """A place in a dictionary, and a pair of indices."""
        return 200

    cdef Index count(self, Matrix a) except -1:
        """The number of entries that ``a`` stores."""
        return len(public_entries(a))

    cdef int read(self, SparseEntries to, Matrix a) except -1:
        """Copy ``a`` into a matrix with its number of columns, and no rows yet."""
        return self.read_dictionary(to, a, public_entries(a))

    cdef int read_dictionary(self, SparseEntries to, Matrix a, dict entries) except -1:
        cdef rpm.Array[Index] rows
        cdef Py_ssize_t i, j
        rows.reserve(len(entries))
        # Iterating over a dictionary that another thread resizes is an error, and no crash.
        for (i, j), x in entries.items():
            poll(rows.size() + 1)
            if to.append(j, x):
                rows.push_back(i)
        with Watch(), nogil:
            rpm.sort_entries(to.matrix, rows, a._nrows)
        return 0

    cdef Matrix write(self, SparseEntries a, cls, parent, Elements elements):
        """A new mutable copy of ``a``."""
        cdef double each = self.nonzero_footprint()
        if elements is not None:
            elements.require_usable()
            each += elements.element_size if elements.table is None else 0
        reserve(self.footprint(parent) + each * a.matrix.entries())
        cdef Matrix result = self.zero(cls, parent)
        cdef Index i
        for i in range(result._nrows):
            poll(i + 1)
            if a.matrix.starts[i] < a.matrix.starts[i + 1]:
                self.write_row(result, i, a, elements)
        return result

    cdef int write_row(self, Matrix to, Index i, SparseEntries a, Elements elements) except -1:
        cdef Index k
        for k in range(a.matrix.starts[i], a.matrix.starts[i + 1]):
            poll(k + 1)
            set_entry(to, i, a.matrix.columns[k], a.value(k, elements, to._base_ring is ZZ))
        return 0

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        cdef SparseEntries entries = SparseEntries()
        entries.elements = to.elements
        entries.matrix.field = to.elements.field.pointer
        entries.matrix.cols = a._ncols
        self.read(entries, a)
        with Watch(), nogil:
            rpm.assign_dense(to.matrix, entries.matrix)
        return 0

    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements):
        cdef SparseEntries entries = SparseEntries()
        with Watch(), nogil:
            rpm.assign_sparse(entries.matrix, a.matrix)
        return self.write(entries, cls, parent, elements)


cdef class DictionaryTransfer(SparseTransfer):
    cdef double footprint(self, parent) except -1:
        return 0

    cdef Index count(self, Matrix a) except -1:
        return len((<Matrix_generic_sparse>a)._entries)

    cdef int read(self, SparseEntries to, Matrix a) except -1:
        return self.read_dictionary(to, a, (<Matrix_generic_sparse>a)._entries)


cdef class RowsTransfer(SparseTransfer):
    """
    The classes with an array of columns and one of values for each row.

    A row is read with no Python code in between, so that no other thread can change it meanwhile.
    """

    cdef double nonzero_footprint(self) except -1:
        return 16

    cdef Index length(self, Matrix a, Index i) except -1:
        raise NotImplementedError

    cdef int read_row(self, SparseEntries to, Matrix a, Index i) except -1:
        raise NotImplementedError

    cdef Index count(self, Matrix a) except -1:
        cdef Index i, total = 0
        for i in range(a._nrows):
            total += self.length(a, i)
        return total

    cdef int read(self, SparseEntries to, Matrix a) except -1:
        cdef Index i, count = self.count(a)
        to.matrix.starts.reserve(a._nrows + 1)
        to.matrix.columns.reserve(count)
        to.matrix.words.reserve(count * to.matrix.entry_words())
        to.matrix.fractions.reserve(count if to.elements is None else 0)
        for i in range(a._nrows):
            poll(i + 1)
            self.read_row(to, a, i)
            to.matrix.end_row()
        return 0


cdef class ModnSparseTransfer(RowsTransfer):
    cdef bint serves(self, ring) except -1:
        return isinstance(ring, IntegerModRing_generic)

    cdef Index length(self, Matrix a, Index i) except -1:
        return (<Matrix_modn_sparse>a).rows[i].num_nonzero

    cdef int read_row(self, SparseEntries to, Matrix a, Index i) except -1:
        cdef c_vector_modint* row = &(<Matrix_modn_sparse>a).rows[i]
        cdef Py_ssize_t k
        cdef int64_t x, p = row.p
        if i + 8 < a._nrows:
            prefetch(row[8].positions)
            prefetch(row[8].entries)
        for k in range(row.num_nonzero):
            x = row.entries[k]
            if not 0 < x < p:  # Sage leaves negative entries in places.
                x = (x % p + p) % p
            if x:
                to.matrix.columns.push_back(row.positions[k])
                if p > 2:
                    to.matrix.words.push_back(x)
        return 0

    cdef int write_row(self, Matrix to, Index i, SparseEntries a, Elements elements) except -1:
        cdef Matrix_modn_sparse result = to
        cdef Index k, start = a.matrix.starts[i], count = a.matrix.starts[i + 1] - start
        cdef c_vector_modint row
        init_c_vector_modint(&row, result.p, result._ncols, count)
        for k in range(count):
            row.positions[k] = a.matrix.columns[start + k]
            row.entries[k] = a.matrix.words[start + k] if result.p > 2 else 1
        clear_c_vector_modint(&result.rows[i])
        result.rows[i] = row
        return 0


cdef class IntegerSparseTransfer(RowsTransfer):
    cdef double nonzero_footprint(self) except -1:
        return 64

    cdef Index length(self, Matrix a, Index i) except -1:
        return (<Matrix_integer_sparse>a)._matrix[i].num_nonzero

    cdef int read_row(self, SparseEntries to, Matrix a, Index i) except -1:
        cdef mpz_vector* row = &(<Matrix_integer_sparse>a)._matrix[i]
        cdef Py_ssize_t k
        for k in range(row.num_nonzero):
            if row.entries[k]._mp_size:
                to.matrix.columns.push_back(row.positions[k])
                to.matrix.fractions.resize(to.matrix.entries())
                numbers_bridge.set(to.matrix.fractions.back().get(), row.entries[k], NULL)
        return 0


cdef class RationalSparseTransfer(RowsTransfer):
    cdef double nonzero_footprint(self) except -1:
        return 112

    cdef Index length(self, Matrix a, Index i) except -1:
        return (<Matrix_rational_sparse>a)._matrix[i].num_nonzero

    cdef int read_row(self, SparseEntries to, Matrix a, Index i) except -1:
        cdef mpq_vector* row = &(<Matrix_rational_sparse>a)._matrix[i]
        cdef Py_ssize_t k
        for k in range(row.num_nonzero):
            if rpm.numerator_of(row.entries[k])._mp_size:
                to.matrix.columns.push_back(row.positions[k])
                to.matrix.fractions.resize(to.matrix.entries())
                read_mpq(to.matrix.fractions.back().get(), row.entries[k])
        return 0

    cdef int write_row(self, Matrix to, Index i, SparseEntries a, Elements elements) except -1:
        """Sage would copy the row for each entry. It makes each number, which the row takes."""
        cdef mpq_vector* row = &(<Matrix_rational_sparse>to)._matrix[i]
        cdef Index k, start = a.matrix.starts[i], count = a.matrix.starts[i + 1] - start
        cdef mpq_vector fresh
        mpq_vector_init(&fresh, to._ncols, count)
        mpq_vector_clear(row)
        row[0] = fresh
        cdef Rational x
        for k in range(count):
            poll(k + 1)
            x = a.value(start + k, None, False)
            row.positions[k] = a.matrix.columns[start + k]
            exchange_numbers(row.entries[k], x.value)
        return 0
