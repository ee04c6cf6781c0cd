# Matrices over ZZ and QQ.
#
# Sage's FLINT and GMP may be other copies than the core's, with other layouts and allocators. So
# entries cross as Integers and Rationals, and each side only ever reads the other's numbers.
#
# Uses: calls.pxi, matrices/transfer.pxi, matrices/choice.pxi

from cpython.number cimport PyNumber_Index
from libcpp.memory cimport unique_ptr
from sage.libs.gmp.types cimport mpq_ptr, mpz_srcptr
from sage.matrix.matrix0 cimport Matrix
from sage.rings.integer cimport Integer
from sage.rings.rational cimport Rational

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.rpm cimport Index, raise_core_error

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

cdef extern from "rpm/rational.hpp" nogil:
    ctypedef struct fmpq_mat_struct:
        pass

    cdef cppclass RationalMatrix "rpm::RationalMatrix":
        RationalMatrix(Index rows, Index cols) except +raise_core_error
        fmpq_mat_struct* get()
        void set(
            Index i, Index j, mpz_srcptr numerator, mpz_srcptr denominator
        ) except +raise_core_error
        const void* view(Index i, Index j) except +raise_core_error

    mpz_srcptr numerator_of "mpq_numref"(mpq_ptr x)
    mpz_srcptr denominator_of "mpq_denref"(mpq_ptr x)
    int sign_of "mpq_sgn"(mpq_ptr x)

    rpm.Pivots find_rational_pivots "rpm::rational_pivots"(
        const fmpq_mat_struct* a, const rpm.Options& options
    ) except +raise_core_error
    void find_rational_factors "rpm::rational_factors"(
        fmpq_mat_struct* lu, const fmpq_mat_struct* a, const rpm.Pivots& pivots
    ) except +raise_core_error


cdef int load_rational(unique_ptr[RationalMatrix]& owner, Matrix a) except -1:
    if a._base_ring is not ZZ and a._base_ring is not QQ:
        raise TypeError(f"the matrix must be over ZZ or QQ, not {a._base_ring}")
    cdef bint integral = a._base_ring is ZZ
    cdef RationalMatrix* to = new RationalMatrix(a._nrows, a._ncols)
    owner.reset(to)
    cdef Py_ssize_t i, j
    cdef Integer whole
    cdef Rational fraction
    for i in range(a._nrows):
        for j in range(a._ncols):
            poll(j)
            if a.get_is_zero_unsafe(i, j):
                continue
            if integral:
                whole = a.get_unsafe(i, j)
                to.set(i, j, whole.value, NULL)
            else:
                fraction = a.get_unsafe(i, j)
                to.set(i, j, numerator_of(fraction.value), denominator_of(fraction.value))
    return 0


cdef Matrix store_rational(RationalMatrix* a, Py_ssize_t nrows, Py_ssize_t ncols):
    parent = MatrixSpace(QQ, nrows, ncols)
    cdef Matrix result = ANY_DENSE.zero(matrix_class(parent), parent)
    cdef Py_ssize_t i, j
    cdef mpq_ptr value
    cdef Rational fraction
    for i in range(nrows):
        for j in range(ncols):
            poll(j)
            value = <mpq_ptr>a.view(i, j)
            if sign_of(value):
                fraction = Rational.__new__(Rational)
                fraction.set_from_mpq(value)
                result.set_unsafe(i, j, fraction)
    return result


def rational_pivots(
    Matrix matrix not None, search, row_permutation, column_permutation, algorithm, threshold
):
    """
    Return the pivots of a matrix over ``ZZ`` or ``QQ``, proved, without computing its factors.

    The options and the result ``(rank, rows, cols)`` are those of :meth:`Storage.eliminate`.
    """
    cdef rpm.Options options = parse_options(
        search, row_permutation, column_permutation, algorithm, threshold
    )
    cdef unique_ptr[RationalMatrix] a
    cdef rpm.Pivots pivots
    load_rational(a, matrix)
    with Watch(), nogil:
        pivots = find_rational_pivots(a.get().get(), options)
    return pivots_tuple(pivots)


def rational_factors(Matrix matrix not None, rank, rows, cols):
    r"""Return the packed factors `L \backslash U`, over ``QQ``, for :func:`rational_pivots`."""
    cdef rpm.Pivots pivots
    pivots.rank = PyNumber_Index(rank)
    read_indices(pivots.rows, rows)
    read_indices(pivots.cols, cols)
    cdef unique_ptr[RationalMatrix] a
    load_rational(a, matrix)
    with Watch(), nogil:
        find_rational_factors(a.get().get(), a.get().get(), pivots)
    return store_rational(a.get(), matrix._nrows, matrix._ncols)
