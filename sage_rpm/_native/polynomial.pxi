# Pivots of a matrix of polynomials: see cpp/include/rpm/polynomial.hpp.
#
# Uses: calls.pxi, elements/numbers.pxi, rational.pxi

cimport cython
cimport sage_rpm._native.rpm as rpm


@cython.final
cdef class PolynomialStorage:
    """
    A matrix of polynomials in the core.

    INPUT:

    - ``shape``, ``characteristic`` -- of the matrix, and of its ring
    - ``variables`` -- how many there are, at least 1
    - ``entries`` -- an iterable of ``(i, j, terms)``, one for each non-zero entry, where ``terms``
      maps tuples of exponents to coefficients. An entry at ``(nrows, 0)`` is the relation.
    """

    cdef rpm.PolynomialMatrix matrix
    cdef RationalStorage coefficients

    def __init__(self, shape, characteristic, variables, entries):
        cdef dict numbers = {}
        cdef list values = []
        cdef rpm.Term term
        self.matrix.rows, self.matrix.cols = shape
        self.matrix.characteristic = characteristic
        self.matrix.variables = variables
        for term.row, term.col, terms in entries:
            for exponents, value in terms.items():
                term.monomial = numbers.setdefault(exponents, len(numbers))
                self.matrix.terms.push_back(term)
                values.append(value)
        for exponents in numbers:
            if max(exponents) >> 40:
                raise OverflowError("the core's bounds on degrees need exponents below 2^40")
            for exponent in exponents:
                self.matrix.exponents.push_back(exponent)
        self.coefficients = zero_rational(1, len(values))
        cdef Py_ssize_t k
        for k in range(len(values)):
            poll(k + 1)
            read_number(self.coefficients.matrix.get(), 0, k, values[k])
        self.matrix.coefficients = self.coefficients.get()

    def pivots(self, options, bint proof, double seconds):
        """
        Return what :meth:`RationalStorage.pivots` does, if that takes at most so many seconds.

        Otherwise, return the seconds that it would take, which may be infinite.
        """
        cdef rpm.Options parsed = parse_options(options)
        cdef rpm.Proof mode = proof_mode(proof)
        cdef rpm.PolynomialFinding result
        with Watch(), nogil:
            result = rpm.polynomial_pivots(self.matrix, parsed, mode, 1e9 * seconds)
        if not result.finding.has_value():
            return result.cost / 1e9
        return pivots_tuple(result.finding.value().pivots), result.finding.value().proved
