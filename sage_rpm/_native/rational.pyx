# A dense matrix of the core over the rationals, as a Python object.

cimport cython
from libcpp.vector cimport vector
from sage.matrix.matrix0 cimport Matrix

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport (
    Watch,
    parse_options,
    part_number,
    pivots_tuple,
    proof_mode,
    read_indices,
    read_pivots,
    side_number,
)
from sage_rpm._native.elements.numbers cimport make_number
from sage_rpm._native.matrices.choice cimport new_zero
from sage_rpm._native.matrices.rational cimport is_pointer, load_numbers, store_numbers
from sage_rpm._native.matrices.transfer cimport matrix_class
from sage_rpm._native.rpm cimport Index, raise_core_error

cdef extern from "rpm/detail/short_product.hpp" namespace "rpm::detail" nogil:
    bint short_product(
        rpm.fmpq_mat_struct* c, const rpm.fmpq_mat_struct* a, const rpm.fmpq_mat_struct* b
    ) except +raise_core_error


@cython.final
cdef class RationalStorage:
    """
    A ``FieldMatrix`` over ``QQ``, which also finds pivots, factors, determinants and solutions.

    :func:`load_rational` makes one. A method that writes to it must not run while another thread
    uses it.
    """

    def __init__(self):
        raise TypeError("a RationalStorage is made by load_rational()")

    def __eq__(self, other):
        if type(other) is not RationalStorage:
            return NotImplemented
        cdef RationalStorage that = other
        if (self.nrows, self.ncols) != (that.nrows, that.ncols):
            return False
        return rpm.fmpq_mat_equal(self.get(), that.get())

    def pivots(self, options, bint proof=True):
        """
        Return ``(rank, rows, cols)`` as :meth:`Storage.eliminate` does, and whether it is proved.

        ``options`` is the tuple of the arguments of that method.
        """
        cdef rpm.Options parsed = parse_options(options)
        cdef rpm.Finding finding
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.Proof mode = proof_mode(proof)
        if self.is_tiny():
            finding = rpm.rational_pivots(a, parsed, mode)
        else:
            with Watch(), nogil:
                finding = rpm.rational_pivots(a, parsed, mode)
        return pivots_tuple(finding.pivots), finding.proved

    cdef bint is_tiny(self) except -1:
        """Whether its elimination takes too little time to repay a Watch and releasing the GIL."""
        cdef Py_ssize_t i, j
        cdef rpm.fmpq* x
        if self.nrows > 12 or self.ncols > 12:
            return False
        for i in range(self.nrows):
            for j in range(self.ncols):
                x = self.matrix.get().at(i, j)
                if is_pointer(x.num) or is_pointer(x.den):
                    return False
        return True

    def factors(self, pivots):
        r"""Return the packed factors `L \backslash U` for the pivots that :meth:`pivots` gave."""
        cdef rpm.Pivots parsed
        read_pivots(parsed, pivots)
        cdef RationalStorage result = zero_rational(self.nrows, self.ncols)
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.fmpq_mat_struct* to = result.get()
        with Watch(), nogil:
            rpm.rational_factors(to, a, parsed)
        return result

    def determinant(self, bint integral=False):
        """Return the determinant, as an ``Integer`` or as a ``Rational``."""
        cdef RationalStorage result = zero_rational(1, 1)
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.fmpq* value = result.matrix.get().at(0, 0)
        if self.is_tiny():
            rpm.rational_determinant(value, a)
        else:
            with Watch(), nogil:
                rpm.rational_determinant(value, a)
        return make_number(value, integral)

    def solve(self, RationalStorage sides not None):
        """
        Return the ``X`` with ``self * X == sides``, or ``None`` if there is none.

        The top square of this matrix must be invertible.
        """
        cdef RationalStorage result = zero_rational(self.ncols, sides.ncols)
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.fmpq_mat_struct* b = sides.get()
        cdef rpm.fmpq_mat_struct* to = result.get()
        cdef bint solved
        with Watch(), nogil:
            solved = rpm.rational_solve(to, a, b)
        return result if solved else None

    def take(self, rows, cols, part="all"):
        cdef rpm.Part which = <rpm.Part>part_number(part)
        cdef vector[Index] row_indices, col_indices
        read_indices(row_indices, rows)
        read_indices(col_indices, cols)
        cdef RationalStorage result = zero_rational(row_indices.size(), col_indices.size())
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.fmpq_mat_struct* to = result.get()
        with Watch(), nogil:
            rpm.take_rational(to, a, row_indices, col_indices, which)
        return result

    def transpose(self):
        cdef RationalStorage result = zero_rational(self.ncols, self.nrows)
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.fmpq_mat_struct* to = result.get()
        with Watch(), nogil:
            rpm.transpose_rational(to, a)
        return result

    def solve_triangular(self, RationalStorage triangle not None, side, part):
        cdef bint left = side_number(side) == side_number("left")
        leading = range(self.nrows if left else self.ncols)
        cdef bint is_lower = (part == "lower") == left
        cdef RationalStorage square = triangle.take(leading, leading, part), sides = self
        if not left:
            square, sides = square.transpose(), self.transpose()
        cdef rpm.fmpq_mat_struct* t = square.get()
        cdef rpm.fmpq_mat_struct* b = sides.get()
        with Watch(), nogil:
            rpm.substitute(b, t, is_lower)
        if not left:
            sides = sides.transpose()
            self.matrix.swap(sides.matrix)

    def submul(self, RationalStorage a not None, RationalStorage b not None):
        cdef rpm.fmpq_mat_struct* left = a.get()
        cdef rpm.fmpq_mat_struct* right = b.get()
        cdef rpm.fmpq_mat_struct* to = self.get()
        with Watch(), nogil:
            rpm.submul_rational(to, left, right)

    def short_product(self, RationalStorage other not None):
        """Return ``self * other``, or ``None`` if its entries may be too long for one prime."""
        cdef RationalStorage result = zero_rational(self.nrows, other.ncols)
        cdef rpm.fmpq_mat_struct* a = self.get()
        cdef rpm.fmpq_mat_struct* b = other.get()
        cdef rpm.fmpq_mat_struct* to = result.get()
        cdef bint done
        with Watch(), nogil:
            done = short_product(to, a, b)
        return result if done else None

    def negate(self):
        rpm.fmpq_mat_neg(self.get(), self.get())

    def is_zero(self):
        return rpm.fmpq_mat_is_zero(self.get())

    def diagonal(self):
        return [
            make_number(self.matrix.get().at(k, k), False)
            for k in range(min(self.nrows, self.ncols))
        ]

    def to_sage(self, parent):
        """Return a new mutable copy in ``parent``, any space of this shape over ZZ or QQ."""
        cls, ring = matrix_class(parent), parent.base_ring()
        if ring is not ZZ and ring is not QQ or parent.dims() != (self.nrows, self.ncols):
            raise ValueError(f"a {self.nrows} by {self.ncols} rational matrix is not in {parent}")
        return store_numbers(new_zero(cls, parent, ring), self.matrix.get())


cdef RationalStorage zero_rational(Py_ssize_t nrows, Py_ssize_t ncols):
    cdef RationalStorage result = RationalStorage.__new__(RationalStorage)
    result.matrix.reset(new rpm.RationalMatrix(nrows, ncols))
    result.nrows, result.ncols = nrows, ncols
    return result


cpdef RationalStorage load_rational(Matrix matrix):
    """Return a :class:`RationalStorage` with a copy of a Sage matrix over ``ZZ`` or ``QQ``."""
    if matrix is None:
        raise TypeError("expected a Sage matrix, not None")
    if matrix._base_ring is not ZZ and matrix._base_ring is not QQ:
        raise TypeError(f"the matrix must be over ZZ or QQ, not {matrix._base_ring}")
    cdef RationalStorage result = zero_rational(matrix._nrows, matrix._ncols)
    load_numbers(result.matrix.get(), matrix)
    return result
