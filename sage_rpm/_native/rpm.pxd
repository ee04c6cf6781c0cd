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
    void warn(const string& message) except +raise_core_error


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
    # The values of the enumerations are in calls.pyx.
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
    void assign_zero(
        Matrix& to, const FieldPtr& field, Index rows, Index cols
    ) except +raise_core_error
    void assign_taken(
        Matrix& to, const Matrix& a, const vector[Index]& rows, const vector[Index]& cols, Part part
    ) except +raise_core_error
    void assign_transpose(Matrix& to, const Matrix& a) except +raise_core_error
    void assign_ldlt(Matrix& entries, vector[Index]& partners, Matrix& a) except +raise_core_error
    void assign_stacked(
        Matrix& to, Pivots& pivots, const Matrix& lu, const Matrix& b
    ) except +raise_core_error
    void advise_huge_pages(void* data, size_t size)
    void send_warnings_to_python()


cdef extern from "rpm/structured.hpp" namespace "rpm" nogil:
    cdef cppclass QuasiseparableOrders:
        Index lower
        Index upper

    QuasiseparableOrders quasiseparable_orders(const Matrix& a) except +raise_core_error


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

    cdef cppclass NumberBridge:
        void set(fmpq* to, mpz_srcptr numerator, mpz_srcptr denominator) except +raise_core_error
        const void* view(const fmpq* x) except +raise_core_error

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
    void substitute "rpm::substitute"(
        fmpq_mat_struct* b, const fmpq_mat_struct* t, bint is_lower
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


cdef extern from "rpm/sparse.hpp" namespace "rpm" nogil:
    cdef cppclass Array[T]:
        size_t size()
        T* data()
        T& operator[](size_t k)
        T& back()
        void reserve(size_t count) except +raise_core_error
        void resize(size_t count) except +raise_core_error
        void push_back(const T& x) except +raise_core_error

    cdef cppclass Fraction:
        fmpq* get()

    cdef cppclass SparseMatrix:
        FieldPtr field
        Index cols
        Array[Index] starts
        Array[Index] columns
        Array[uint64_t] words
        Array[Fraction] fractions
        Index rows()
        Index entries()
        Index entry_words()
        void end_row() except +raise_core_error
        bint operator==(const SparseMatrix& other)

    Finding sparse_pivots(const SparseMatrix& a, Proof proof) except +raise_core_error
    void solve_sparse "rpm::solve_triangular"(
        SparseMatrix& b, const SparseMatrix& t, Side side, Part part
    ) except +raise_core_error
    void submul_sparse "rpm::submul"(
        SparseMatrix& c, const SparseMatrix& a, const SparseMatrix& b
    ) except +raise_core_error
    void negate_sparse "rpm::negate"(SparseMatrix& a) except +raise_core_error
    void fill_rational "rpm::to_dense"(
        fmpq_mat_struct* to, const SparseMatrix& a
    ) except +raise_core_error


cdef extern from "bridge.h" namespace "bridge" nogil:
    void sort_entries(
        SparseMatrix& a, const Array[Index]& rows, Index height
    ) except +raise_core_error
    bint assign_factors(
        SparseMatrix& to, Pivots& pivots, const SparseMatrix& a, bint may_decline
    ) except +raise_core_error
    void assign_sparse_taken "bridge::assign_taken"(
        SparseMatrix& to,
        const SparseMatrix& a,
        const vector[Index]& rows,
        const vector[Index]& cols,
        Part part,
    ) except +raise_core_error
    void assign_sparse_transpose "bridge::assign_transpose"(
        SparseMatrix& to, const SparseMatrix& a
    ) except +raise_core_error
    void assign_dense(Matrix& to, const SparseMatrix& a) except +raise_core_error
    void assign_sparse(SparseMatrix& to, const Matrix& a) except +raise_core_error
    void assign_sparse_rational "bridge::assign_sparse"(
        SparseMatrix& to, const fmpq_mat_struct* a
    ) except +raise_core_error


cdef extern from "rpm/detail/packing.hpp" namespace "rpm::detail" nogil:
    cdef cppclass Digits:
        Index count
        Index bytes
        vector[uint64_t] largest
        bint integral

    string pack(const Matrix& a, const Digits& digits) except +raise_core_error
    string pack_rational "rpm::detail::pack"(const fmpq_mat_struct* a) except +raise_core_error
    string pack_sparse "rpm::detail::pack"(
        const SparseMatrix& a, const Digits& digits
    ) except +raise_core_error
    void unpack(
        Matrix& to, const Digits& digits, const char* data, Index size
    ) except +raise_core_error
    void unpack_rational "rpm::detail::unpack"(
        fmpq_mat_struct* to, const Digits& digits, const char* data, Index size
    ) except +raise_core_error
    void unpack_sparse "rpm::detail::unpack"(
        SparseMatrix& to, Index rows, const Digits& digits, const char* data, Index size
    ) except +raise_core_error
