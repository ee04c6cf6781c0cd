# The first step of every function of linalg: a small matrix goes to Sage at almost no cost.

cimport cython
from sage.matrix.matrix0 cimport Matrix


@cython.final
cdef class Door:
    """
    Leads the calls of one function to ``take(A, arguments, keywords, proof)``, or to Sage's method.

    ``least`` maps a class of matrices to the shortest side below which ``take`` need not be asked.
    ``take`` may still decline, with ``NotImplemented``.
    """

    cdef str name
    cdef object take
    cdef dict least

    def __init__(self, str name not None, take, dict least not None):
        self.name, self.take, self.least = name, take, least

    def enter(self, A, tuple arguments not None, dict keywords not None, proof):
        least = self.least.get(type(A))
        if (
            least is None
            or (proof is not None and type(proof) is not bool)
            or min((<Matrix?>A)._nrows, (<Matrix>A)._ncols) >= <Py_ssize_t>least
        ):
            result = self.take(A, arguments, keywords, proof)
            if result is not NotImplemented:
                return result
        # add_to_entry() leaves what Sage has cached, even in an immutable matrix.
        if (<Matrix?>A)._cache:
            A = A.__copy__()
            (<Matrix?>A)._cache = None
        return getattr(A, self.name)(*arguments, **keywords)


def goes_to_sage(A, B, dict least not None):
    """Tell whether a product is of one class of matrices, and has a side that is too short."""
    shortest = least.get(type(A))
    if shortest is None or type(B) is not type(A):
        return False
    cdef Matrix left = A, right = B
    return left._base_ring is right._base_ring and (
        min(left._nrows, left._ncols, right._ncols) < <Py_ssize_t>shortest
    )


def is_thin(Matrix A not None):
    """
    Tell from a sample whether the leading square is mostly zero, as in an echelon form.

    It is if it seems to have under 5 entries in a row, and under half of them all.
    """
    cdef Py_ssize_t _, found = 0, size = min(A._nrows, A._ncols), count = 4 * size + 32 * (size > 0)
    cdef unsigned long long state = 0
    for _ in range(count):
        state = state * 6364136223846793005ULL + 1442695040888963407ULL  # Knuth's generator
        found += not A.get_is_zero_unsafe((state >> 16 & 0xFFFFFF) % size, (state >> 40) % size)
    return size * found < 5 * count and 2 * found < count
