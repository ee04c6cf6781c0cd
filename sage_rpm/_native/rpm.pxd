# The core's C++ interface: see cpp/include/rpm.

from libc.stdint cimport int64_t, uint64_t
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector
from sage.libs.gmp.types cimport mpq_ptr, mpz_srcptr


cdef extern from "bridge.h" namespace "bridge":
    void raise_core_error()


cdef extern from "rpm/runtime.hpp" namespace "rpm" nogil:
    ctypedef int64_t Index
    const int kMaxThreads

    string version() except +raise_core_error
    string flint_release() except +raise_core_error
    string blas_release() except +raise_core_error
    vector[string] kernels() except +raise_core_error
    string kernel() except +raise_core_error
    void set_kernel(const string& name) except +raise_core_error
    int num_threads() except +raise_core_error
    void set_num_threads(int count) except +raise_core_error
    void require_memory(double size) except +raise_core_error


cdef extern from "flint/fmpz.h" nogil:
    ctypedef long fmpz
    void fmpz_init(fmpz* x)
    void fmpz_clear(fmpz* x)
    int fmpz_set_str(fmpz* x, const char* digits, int base)


cdef extern from "rpm/matrix.hpp" namespace "rpm" nogil:
    cdef cppclass Field:
        pass

    cdef cppclass FieldPtr:
        Field& operator*()

    FieldPtr prime_field(uint64_t p) except +raise_core_error
    FieldPtr big_prime_field(const fmpz* p) except +raise_core_error
    FieldPtr extension_field(uint64_t p, const vector[uint64_t]& modulus) except +raise_core_error
    Index entry_bits(const Field& field)

    cdef cppclass Matrix:
        Index rows()
        Index cols()
        Index stride()
        unsigned char* row(Index i)

    void load_floats "rpm::load"(Matrix& to, const float* entries) except +raise_core_error
    void load_doubles "rpm::load"(Matrix& to, const double* entries) except +raise_core_error
    void store_floats "rpm::store"(float* entries, const Matrix& a) except +raise_core_error
    void store_doubles "rpm::store"(double* entries, const Matrix& a) except +raise_core_error
    void load_words "rpm::load"(Matrix& to, unsigned long** rows) except +raise_core_error
    void store_words "rpm::store"(unsigned long** rows, const Matrix& a) except +raise_core_error


cdef extern from "rpm/pluq.hpp" namespace "rpm" nogil:
    # The values of the enumerations are in calls.pxi.
    ctypedef int Search
    ctypedef int Move
    ctypedef int Algorithm

    cdef cppclass Options:
        Search search
        Move row_move
        Move column_move
        Algorithm algorithm
        Index threshold

    cdef cppclass Pivots:
        Index rank
        vector[Index] rows
        vector[Index] cols

    Pivots pluq(Matrix& a, const Options& options) except +raise_core_error


cdef extern from "rpm/operations.hpp" namespace "rpm" nogil:
    ctypedef int Part
    ctypedef int Side

    void solve_triangular(Matrix& b, const Matrix& t, Side side, Part part) except +raise_core_error
    void submul(Matrix& c, const Matrix& a, const Matrix& b) except +raise_core_error
    void negate(Matrix& a) except +raise_core_error
    bint is_zero(const Matrix& a) except +raise_core_error
    ctypedef pair[uint64_t, uint64_t] Fingerprint
    Fingerprint fingerprint(const Matrix& a, uint64_t seed) except +raise_core_error


cdef extern from "bridge.h" namespace "bridge" nogil:
    cdef cppclass Watcher:
        void start(object report)
        void stop()

    void assign_zero(
        Matrix& to, const FieldPtr& field, Index rows, Index cols
    ) except +raise_core_error
    void assign_taken(
        Matrix& to, const Matrix& a, const vector[Index]& rows, const vector[Index]& cols, Part part
    ) except +raise_core_error
    void assign_transpose(Matrix& to, const Matrix& a) except +raise_core_error
    void advise_huge_pages(void* data, size_t size)


cdef extern from "rpm/rational.hpp" nogil:
    ctypedef struct fmpq:
        fmpz num
        fmpz den

    ctypedef struct fmpq_mat_struct:
        pass

    void fmpq_mat_neg(fmpq_mat_struct* to, const fmpq_mat_struct* a)
    bint fmpq_mat_is_zero(const fmpq_mat_struct* a)
    bint fmpq_mat_equal(const fmpq_mat_struct* a, const fmpq_mat_struct* b)

    mpz_srcptr numerator_of "mpq_numref"(mpq_ptr x)
    mpz_srcptr denominator_of "mpq_denref"(mpq_ptr x)


cdef extern from "rpm/rational.hpp" namespace "rpm" nogil:
    ctypedef int Proof

    cdef cppclass Finding:
        Pivots pivots
        bint proved

    cdef cppclass RationalMatrix:
        RationalMatrix(Index rows, Index cols) except +raise_core_error
        fmpq_mat_struct* get()
        fmpq* at(Index i, Index j)
        void set(
            Index i, Index j, mpz_srcptr numerator, mpz_srcptr denominator
        ) except +raise_core_error
        const void* view(Index i, Index j) except +raise_core_error

    Finding rational_pivots(
        const fmpq_mat_struct* a, const Options& options, Proof proof
    ) except +raise_core_error
    void rational_factors(
        fmpq_mat_struct* lu, const fmpq_mat_struct* a, const Pivots& pivots
    ) except +raise_core_error
    void rational_determinant(fmpq* value, const fmpq_mat_struct* a) except +raise_core_error
    bint rational_solve(
        fmpq_mat_struct* x, const fmpq_mat_struct* a, const fmpq_mat_struct* b
    ) except +raise_core_error
    void take_rational "rpm::take"(
        fmpq_mat_struct* to,
        const fmpq_mat_struct* a,
        const vector[Index]& rows,
        const vector[Index]& cols,
        Part part,
    ) except +raise_core_error
    void transpose_rational "rpm::transpose"(
        fmpq_mat_struct* to, const fmpq_mat_struct* a
    ) except +raise_core_error
    void submul_rational "rpm::submul"(
        fmpq_mat_struct* c, const fmpq_mat_struct* a, const fmpq_mat_struct* b
    ) except +raise_core_error


cdef extern from "rpm/polynomial.hpp" namespace "rpm" nogil:
    cdef cppclass Term "rpm::PolynomialMatrix::Term":
        Index row
        Index col
        Index monomial

    cdef cppclass PolynomialMatrix:
        Index rows
        Index cols
        uint64_t characteristic
        Index variables
        vector[uint64_t] exponents
        vector[Term] terms
        const fmpq_mat_struct* coefficients

    cdef cppclass OptionalFinding "std::optional<rpm::Finding>":
        bint has_value()
        Finding& value()

    cdef cppclass PolynomialFinding:
        OptionalFinding finding
        double cost

    PolynomialFinding polynomial_pivots(
        const PolynomialMatrix& a, const Options& options, Proof proof, double budget
    ) except +raise_core_error
