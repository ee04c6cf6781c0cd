# The core's C++ interface: see cpp/include/rpm.

from libc.stdint cimport int64_t, uint64_t
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector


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
