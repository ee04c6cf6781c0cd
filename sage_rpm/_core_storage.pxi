# A matrix of the core, as a Python object.

from os import urandom

cdef uint64_t FINGERPRINT_SEED = int.from_bytes(urandom(8), "little")


@cython.final
cdef class Storage:
    """
    A dense matrix in the core, with the Sage field that it is over. :func:`load` makes one.

    A method that writes to it must not run while another thread uses it, and leaves no meaningful
    value if it raises an exception.
    """

    cdef rpm.Matrix matrix
    cdef Elements elements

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
            search, row_permutation, column_permutation, algorithm, threshold
        )
        cdef rpm.Pivots pivots
        if self.is_tiny():
            pivots = rpm.pluq(self.matrix, options)
        else:
            with Watch(), nogil:
                pivots = rpm.pluq(self.matrix, options)
        return pivots_tuple(pivots)

    def take(self, rows, cols, part="all"):
        """
        Return the matrix whose entry ``(i, j)`` is entry ``(rows[i], cols[j])`` of a part of this.

        ``part`` is ``'all'``, or ``'lower'`` or ``'upper'`` for the packed factors padded with
        the identity. A negative index gives a row or column of zeros.
        """
        cdef rpm.Part which = <rpm.Part>choice("part", part, PARTS)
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
        cdef rpm.Side where = <rpm.Side>choice("side", side, SIDES)
        cdef rpm.Part which = <rpm.Part>choice("part", part, PARTS)
        if triangle is self:
            raise ValueError("a matrix cannot be solved against itself in place")
        with Watch(), nogil:
            rpm.solve_triangular(self.matrix, triangle.matrix, where, which)

    def submul(self, Storage a not None, Storage b not None):
        """Subtract ``a * b`` from this matrix, which is neither of them."""
        if a is self or b is self:
            raise ValueError("a product cannot be subtracted from one of its factors in place")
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

    cdef inline bint is_empty(self) except -1:
        return self.matrix.rows() == 0 or self.matrix.cols() == 0

    cdef inline bint is_tiny(self) except -1:
        """Whether any work on it is too short to be worth a Watch and the GIL's release."""
        return self.matrix.rows() <= 16 and self.matrix.cols() <= 16 and self.matrix.stride() <= 128

    cdef inline get(self, Index i, Index j, Elements elements):
        cdef unsigned char* row = self.matrix.row(i)
        cdef unsigned char bit
        if elements.field.bits == 1:
            bit = row[j >> 3] >> (j & 7) & 1
            return elements.element(&bit)
        return elements.element(row + j * elements.field.size)

    cdef inline int set(self, Index i, Index j, x) except -1:
        """Set an entry that is zero so far."""
        cdef unsigned char* row = self.matrix.row(i)
        cdef unsigned char bit = 0
        if self.elements.field.bits == 1:
            self.elements.read(x, &bit)
            row[j >> 3] |= bit << (j & 7)
        else:
            self.elements.read(x, row + j * self.elements.field.size)
        return 0

    cdef inline uint64_t residue(self, Index i, Index j):
        """An entry of a prime field that fits in a word."""
        cdef unsigned char* row = self.matrix.row(i)
        if self.elements.field.bits == 1:
            return row[j >> 3] >> (j & 7) & 1
        return get_word(row + j * self.elements.field.size, self.elements.field.size)

    cdef inline int set_residue(self, Index i, Index j, uint64_t value) except -1:
        """Set an entry, zero so far, of a prime field that fits in a word."""
        cdef unsigned char* row = self.matrix.row(i)
        if self.elements.field.bits == 1:
            row[j >> 3] |= value << (j & 7)
        else:
            put_word(row + j * self.elements.field.size, self.elements.field.size, value)
        return 0

    cdef inline Index next_nonzero(self, Index i, Index j):
        """The first column from ``j`` on with a non-zero entry in row ``i``, or ``ncols``."""
        cdef Index cols = self.matrix.cols(), bits = self.elements.field.bits
        if j >= cols:
            return cols
        cdef uint64_t* words = <uint64_t*>self.matrix.row(i)
        cdef Index start = j * bits, k = start >> 6, count = (cols * bits + 63) >> 6
        cdef uint64_t word = words[k] >> (start & 63) << (start & 63)
        while not word:
            k += 1
            if k == count:
                return cols
            word = words[k]
        cdef Index bit = 64 * k + trailing_zeros(word)
        return j if bit < start + bits else bit // bits

    cdef Index count_nonzero(self, Index i) except -1:
        """The number of non-zero entries in row ``i``."""
        cdef Index count = 0, j = self.next_nonzero(i, 0)
        while j < self.matrix.cols():
            poll(count)
            count += 1
            j = self.next_nonzero(i, j + 1)
        return count
