# A sparse matrix of the core, as a Python object.

cimport cython
from libcpp.vector cimport vector
from sage.matrix.matrix0 cimport Matrix
from sage.matrix.matrix_sparse cimport Matrix_sparse

from sage.rings.rational_field import QQ

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport (
    Watch,
    index_tuple,
    part_number,
    pivots_tuple,
    poll,
    proof_mode,
    read_indices,
    reserve,
    side_number,
)
from sage_rpm._native.dense cimport Storage, load
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.choice cimport conversions_for, elements_of
from sage_rpm._native.matrices.choice cimport sparse_transfer
from sage_rpm._native.matrices.entries cimport SparseEntries
from sage_rpm._native.matrices.transfer cimport matrix_class
from sage_rpm._native.rational cimport RationalStorage, load_rational, zero_rational
from sage_rpm._native.rpm cimport Index, raise_core_error


cdef extern from "rpm/sparse_answers.hpp" nogil:
    """
    // Cython copies what a call returns.
    static void assign_determinant(rpm::SparseMatrix& to, const rpm::SparseMatrix& a) {
      to = rpm::sparse_determinant(a);
    }
    static bool assign_solution(rpm::SparseMatrix& to, std::vector<rpm::Index>& columns,
                                const rpm::SparseMatrix& a, const rpm::SparseMatrix& b,
                                rpm::Proof proof) {
      rpm::SparseSolution solution = rpm::sparse_solve(a, b, proof);
      columns = std::move(solution.columns);
      if (solution.x) to = std::move(*solution.x);
      return solution.x.has_value();
    }
    static rpm::Finding find_minor(const rpm::SparseMatrix& a, int profile, rpm::Proof proof) {
      return rpm::sparse_minor(a, static_cast<rpm::Profile>(profile), proof);
    }
    """
    void assign_determinant(
        rpm.SparseMatrix& to, const rpm.SparseMatrix& a
    ) except +raise_core_error
    bint assign_solution(
        rpm.SparseMatrix& to,
        vector[Index]& columns,
        const rpm.SparseMatrix& a,
        const rpm.SparseMatrix& b,
        rpm.Proof proof,
    ) except +raise_core_error
    rpm.Finding find_minor(
        const rpm.SparseMatrix& a, int profile, rpm.Proof proof
    ) except +raise_core_error

cdef extern from "rpm/sparse_structured.hpp" nogil:
    """
    static bool assign_symmetric(rpm::SparseMatrix& l, rpm::SparseMatrix& d,
                                 const rpm::SparseMatrix& a, bool may_decline) {
      std::optional<rpm::SparseSymmetric> factors = rpm::sparse_ldlt(a, may_decline);
      if (factors) {
        l = std::move(factors->l);
        d = std::move(factors->d);
      }
      return factors.has_value();
    }
    """
    bint assign_symmetric(
        rpm.SparseMatrix& l, rpm.SparseMatrix& d, const rpm.SparseMatrix& a, bint may_decline
    ) except +raise_core_error

# In the order of rpm::Profile.
PROFILES = None, "rows", "columns"


@cython.final
cdef class SparseStorage(SparseEntries):
    """
    A sparse ``FieldMatrix`` over a finite field or ``QQ``, which also finds pivots and factors.

    :func:`load_sparse` makes one. A method that writes to it must not run while another thread
    uses it.
    """

    def __init__(self):
        raise TypeError("a SparseStorage is made by load_sparse()")

    @property
    def nrows(self):
        return self.matrix.rows()

    @property
    def ncols(self):
        return self.matrix.cols

    def __eq__(self, other):
        if type(other) is not SparseStorage:
            return NotImplemented
        return self.matrix == (<SparseStorage>other).matrix

    def pivots(self, bint proof=True):
        """Return the default ``(rank, rows, cols)``, with the pivots alone, and if it is proved."""
        cdef rpm.Proof mode = proof_mode(proof)
        cdef rpm.Finding finding
        with Watch(), nogil:
            finding = rpm.sparse_pivots(self.matrix, mode)
        return pivots_tuple(finding.pivots), finding.proved

    def minor(self, profile, bint proof=True):
        """
        Return ``(rank, rows, cols)`` of a largest invertible minor, and whether that is proved.

        Its ``'rows'`` or its ``'columns'`` are the rank profile, unless ``profile`` is ``None``.
        """
        cdef int which = PROFILES.index(profile)
        cdef rpm.Proof mode = proof_mode(proof)
        cdef rpm.Finding finding
        with Watch(), nogil:
            finding = find_minor(self.matrix, which, mode)
        return pivots_tuple(finding.pivots), finding.proved

    def determinant(self):
        cdef SparseStorage result = empty_sparse(self.elements, 0)
        with Watch(), nogil:
            assign_determinant(result.matrix, self.matrix)
        return result.diagonal()[0]

    def solve(self, SparseStorage b not None, bint proof=True):
        """Return the column rank profile, and the solution on those columns or ``None``."""
        cdef SparseStorage result = empty_sparse(self.elements, 0)
        cdef rpm.Proof mode = proof_mode(proof)
        cdef vector[Index] columns
        cdef bint solved
        with Watch(), nogil:
            solved = assign_solution(result.matrix, columns, self.matrix, b.matrix, mode)
        return index_tuple(columns), result if solved else None

    def factors(self, bint may_decline):
        """
        Return the default packed factors, with the order of their rows and of their columns.

        If ``may_decline``, return ``None`` where a dense elimination is the quicker way.
        """
        cdef SparseStorage result = empty_sparse(self.elements, 0)
        cdef rpm.Pivots pivots
        cdef bint done
        with Watch(), nogil:
            done = rpm.assign_factors(result.matrix, pivots, self.matrix, may_decline)
        return (result, index_tuple(pivots.rows), index_tuple(pivots.cols)) if done else None

    def ldlt(self, bint may_decline):
        """Return ``(L, D)`` or, if ``may_decline``, ``None`` where a dense way is the quicker."""
        cdef SparseStorage L = empty_sparse(self.elements, 0), D = empty_sparse(self.elements, 0)
        cdef bint done
        with Watch(), nogil:
            done = assign_symmetric(L.matrix, D.matrix, self.matrix, may_decline)
        return (L, D) if done else None

    def take(self, rows, cols, part="all"):
        cdef rpm.Part which = <rpm.Part>part_number(part)
        cdef vector[Index] row_indices, col_indices
        read_indices(row_indices, rows)
        read_indices(col_indices, cols)
        cdef SparseStorage result = empty_sparse(self.elements, 0)
        with Watch(), nogil:
            rpm.assign_sparse_taken(result.matrix, self.matrix, row_indices, col_indices, which)
        return result

    def transpose(self):
        cdef SparseStorage result = empty_sparse(self.elements, 0)
        with Watch(), nogil:
            rpm.assign_sparse_transpose(result.matrix, self.matrix)
        return result

    def solve_triangular(self, SparseStorage triangle not None, side, part):
        cdef rpm.Side where = <rpm.Side>side_number(side)
        cdef rpm.Part which = <rpm.Part>part_number(part)
        with Watch(), nogil:
            rpm.solve_sparse(self.matrix, triangle.matrix, where, which)

    def submul(self, SparseStorage a not None, SparseStorage b not None):
        with Watch(), nogil:
            rpm.submul_sparse(self.matrix, a.matrix, b.matrix)

    def negate(self):
        with Watch(), nogil:
            rpm.negate_sparse(self.matrix)

    def is_zero(self):
        return self.matrix.entries() == 0

    def diagonal(self):
        cdef Index i, k, count = min(self.matrix.rows(), self.matrix.cols)
        cdef Elements elements = None if self.elements is None else elements_of(self.elements.ring)
        if elements is not None:
            elements.require_usable()
        reserve(<double>count * (8 if elements is None else elements.element_size))
        cdef list result = [QQ.zero() if elements is None else elements.zero] * count
        for i in range(count):
            poll(i + 1)
            for k in range(self.matrix.starts[i], self.matrix.starts[i + 1]):
                if self.matrix.columns[k] == i:
                    result[i] = self.value(k, elements, False)
        return result

    def to_dense(self):
        """Return a copy as a :class:`Storage`, or over ``QQ`` as a :class:`RationalStorage`."""
        cdef RationalStorage rational
        cdef rpm.fmpq_mat_struct* to
        if self.elements is None:
            rational = zero_rational(self.matrix.rows(), self.matrix.cols)
            to = rational.get()
            with Watch(), nogil:
                rpm.fill_rational(to, self.matrix)
            return rational
        cdef Storage result = Storage.__new__(Storage)
        result.elements = self.elements
        with Watch(), nogil:
            rpm.assign_dense(result.matrix, self.matrix)
        return result

    def to_sage(self, parent):
        """Return a new mutable copy in ``parent``, any matrix space of this shape and field."""
        cls, ring = matrix_class(parent), parent.base_ring()
        if not parent.is_sparse():
            return self.to_dense().to_sage(parent)
        cdef Elements elements = conversions_for(ring)
        same_field = elements is self.elements or (
            elements is not None and self.elements is not None
            and elements.field is self.elements.field
        )
        if not same_field or parent.dims() != (self.nrows, self.ncols):
            raise ValueError(f"this {self.nrows} by {self.ncols} matrix cannot be put in {parent}")
        return sparse_transfer(cls, ring).write(self, cls, parent, elements)


cdef SparseStorage empty_sparse(Elements elements, Index ncols):
    """A matrix with no rows."""
    cdef SparseStorage result = SparseStorage.__new__(SparseStorage)
    result.elements = elements
    if elements is not None:
        result.matrix.field = elements.field.pointer
    result.matrix.cols = ncols
    return result


def to_sparse(dense):
    """Return a :class:`SparseStorage` with a copy of a ``Storage`` or a ``RationalStorage``."""
    cdef Storage finite = None if type(dense) is RationalStorage else <Storage?>dense
    cdef SparseStorage result = empty_sparse(None if finite is None else finite.elements, 0)
    cdef rpm.fmpq_mat_struct* rational = (<RationalStorage?>dense).get() if finite is None else NULL
    with Watch(), nogil:
        if rational == NULL:
            rpm.assign_sparse(result.matrix, finite.matrix)
        else:
            rpm.assign_sparse_rational(result.matrix, rational)
    return result


def load_sparse(Matrix matrix not None):
    """Return a :class:`SparseStorage` with a copy of a Sage matrix of any class."""
    ring = matrix._base_ring
    cdef SparseStorage result = empty_sparse(conversions_for(ring), matrix._ncols)
    if not isinstance(matrix, Matrix_sparse):
        return to_sparse(load_rational(matrix) if result.elements is None else load(matrix))
    sparse_transfer(type(matrix), ring).read(result, matrix)
    return result


def stored_entries(Matrix matrix not None):
    """Return how many entries a sparse Sage matrix stores."""
    return sparse_transfer(type(matrix), matrix._base_ring).count(matrix)
