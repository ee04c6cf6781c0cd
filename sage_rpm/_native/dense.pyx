# A dense matrix of the core over a finite field, as a Python object.

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector
from sage.matrix.matrix0 cimport Matrix

from os import urandom

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport (
    Watch,
    index_tuple,
    parse_options,
    part_number,
    pivots_tuple,
    read_indices,
    read_pivots,
    reserve,
    side_number,
)
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.choice cimport elements_of
from sage_rpm._native.matrices.choice cimport transfer_for
from sage_rpm._native.matrices.entries cimport DenseEntries
from sage_rpm._native.matrices.transfer cimport Transfer, matrix_class
from sage_rpm._native.rpm cimport Index

cdef uint64_t FINGERPRINT_SEED = int.from_bytes(urandom(8), "little")


@cython.final
cdef class Storage(DenseEntries):
    """
    A dense matrix in the core, with the Sage field that it is over. :func:`load` makes one.

    A method that writes to it must not run while another thread uses it, and leaves no meaningful
    value if it raises an exception.
    """

    def __init__(self):
        raise TypeError("a Storage is made by load()")

    @property
    def nrows(self):
        """The number of rows."""
        return self.matrix.rows()

    @property
    def ncols(self):
        """The number of columns."""
        return self.matrix.cols()

    def eliminate(self, search, row_permutation, column_permutation, algorithm, threshold):
        r"""
        Overwrite the matrix `A` with its packed factors `L \backslash U`.

        The arguments are those of ``pluq``, with a ``threshold`` of 0 for the tuned value.

        OUTPUT: ``(rank, rows, cols)``; entry ``(i, j)`` of `LU` is ``A[rows[i], cols[j]]``
        """
        cdef rpm.Options options = parse_options(
            (search, row_permutation, column_permutation, algorithm, threshold)
        )
        cdef rpm.Pivots pivots
        if self.is_tiny():
            pivots = rpm.pluq(self.matrix, options)
        else:
            with Watch(), nogil:
                pivots = rpm.pluq(self.matrix, options)
        return pivots_tuple(pivots)

    def ldlt(self):
        """
        Overwrite a symmetric matrix with `L`, and return `D` as ``(partners, entries)``.

        cpp/include/rpm/structured.hpp describes the two.
        """
        cdef vector[Index] partners
        cdef Storage entries = Storage.__new__(Storage)
        entries.elements = self.elements
        with Watch(), nogil:
            rpm.assign_ldlt(entries.matrix, partners, self.matrix)
        return index_tuple(partners), entries

    def quasiseparable_orders(self):
        """Return the largest rank of a block below the diagonal, and of one above it."""
        cdef rpm.QuasiseparableOrders orders
        with Watch(), nogil:
            orders = rpm.quasiseparable_orders(self.matrix)
        return orders.lower, orders.upper

    def stack(self, pivots, Storage rows not None):
        """From packed factors and their pivots, return those of the matrix with more rows."""
        cdef rpm.Pivots labels
        read_pivots(labels, pivots)
        cdef Storage result = Storage.__new__(Storage)
        result.elements = self.elements
        with Watch(), nogil:
            rpm.assign_stacked(result.matrix, labels, self.matrix, rows.matrix)
        return result, pivots_tuple(labels)

    def take(self, rows, cols, part="all"):
        """
        Return the submatrix on those rows and columns.

        ``FieldMatrix.take`` says what ``part`` and the indices outside the matrix mean.
        """
        cdef rpm.Part which = <rpm.Part>part_number(part)
        cdef vector[Index] row_indices, col_indices
        read_indices(row_indices, rows)
        read_indices(col_indices, cols)
        cdef Storage result = Storage.__new__(Storage)
        result.elements = self.elements
        with Watch(), nogil:
            rpm.assign_taken(result.matrix, self.matrix, row_indices, col_indices, which)
        return result

    def solve_triangular(self, Storage triangle not None, side, part):
        """
        Multiply this matrix, on the ``'left'`` or ``'right'``, by the inverse of a triangular one.

        That is the ``'lower'`` or ``'upper'`` part of the leading block of ``triangle`` that fits.
        """
        cdef rpm.Side where = <rpm.Side>side_number(side)
        cdef rpm.Part which = <rpm.Part>part_number(part)
        with Watch(), nogil:
            rpm.solve_triangular(self.matrix, triangle.matrix, where, which)

    def submul(self, Storage a not None, Storage b not None):
        """Subtract ``a * b`` from this matrix, which is neither of them."""
        with Watch(), nogil:
            rpm.submul(self.matrix, a.matrix, b.matrix)

    def negate(self):
        """Change the sign of every entry."""
        with Watch(), nogil:
            rpm.negate(self.matrix)

    def is_zero(self):
        """Return whether every entry is zero."""
        cdef bint result
        with Watch(), nogil:
            result = rpm.is_zero(self.matrix)
        return result

    def transpose(self):
        """Return the transpose."""
        cdef Storage result = Storage.__new__(Storage)
        result.elements = self.elements
        with Watch(), nogil:
            rpm.assign_transpose(result.matrix, self.matrix)
        return result

    def fingerprint(self):
        """
        Return a hash of the entries, which holds within this process.

        Another matrix of this shape and field has the same one with probability about `2^{-63}`.
        """
        cdef rpm.Fingerprint result
        if self.is_tiny():
            result = rpm.fingerprint(self.matrix, FINGERPRINT_SEED)
        else:
            with Watch(), nogil:
                result = rpm.fingerprint(self.matrix, FINGERPRINT_SEED)
        return result.first, result.second

    def diagonal(self):
        """Return the list of the diagonal entries, as Sage elements."""
        cdef Index k, count = min(self.matrix.rows(), self.matrix.cols())
        cdef Elements elements = elements_of(self.elements.ring)
        elements.require_usable()
        reserve(<double>count * elements.element_size)
        return [self.get(k, k, elements) for k in range(count)]

    def to_sage(self, parent):
        """Return a new mutable copy in ``parent``, any matrix space of this shape and field."""
        cls = matrix_class(parent)
        cdef Elements elements = elements_of(parent.base_ring())
        if elements.field is not self.elements.field:
            raise ValueError(f"a matrix over {self.elements.ring} cannot be put in {parent}")
        if parent.nrows() != self.matrix.rows() or parent.ncols() != self.matrix.cols():
            raise ValueError(f"a {self.nrows} by {self.ncols} matrix cannot be put in {parent}")
        cdef Transfer transfer = transfer_for(cls, elements.ring)
        if self.is_empty():
            return transfer.zero(cls, parent)
        return transfer.store(self, cls, parent, elements)


cpdef Storage load(Matrix matrix):
    """Return a :class:`Storage` with a copy of a Sage matrix over a field that is supported."""
    if matrix is None:
        raise TypeError("expected a Sage matrix, not None")
    cdef Storage result = Storage.__new__(Storage)
    result.elements = elements_of(matrix._base_ring)
    rpm.assign_zero(result.matrix, result.elements.field.pointer, matrix._nrows, matrix._ncols)
    if not result.is_empty():
        transfer_for(type(matrix), matrix._base_ring).load(result, matrix)
    return result
