# Pivots of a matrix of polynomials: see cpp/include/rpm/polynomial.hpp.

from sage.libs.gmp.types cimport mpq_ptr

cimport cython

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport (
    Watch, parse_options, pivots_tuple, poll, proof_mode, reserve
)
from sage_rpm._native.elements.numbers cimport numbers_bridge, read_mpq, read_number
from sage_rpm._native.rational cimport RationalStorage, zero_rational
from sage_rpm._native.rpm cimport Index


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
            read_number(self.coefficients.matrix.get().at(0, k), values[k])
        self.matrix.coefficients = self.coefficients.get()

    @staticmethod
    def in_one_variable(shape, RationalStorage coefficients not None, list relation not None):
        """
        Return the matrix over a number field whose entries, row by row, are the columns given.

        Row ``k`` of ``coefficients``, and item ``k`` of ``relation``, go with the power ``k``.
        """
        cdef Index m = shape[0], n = shape[1], degree = coefficients.nrows, place, count = 0
        if coefficients.ncols != m * n or len(relation) != degree + 1:
            raise ValueError("the coefficients do not fit the shape and the relation")
        cdef PolynomialStorage result = PolynomialStorage(shape, 0, 1, [])
        cdef rpm.RationalMatrix* given = coefficients.matrix.get()
        cdef rpm.Term term
        reserve(<double>sizeof(rpm.Term) * (m * n + 2) * degree)
        for place in range(m * n + 1):
            term.row = place // n if place < m * n else m
            term.col = place - term.row * n
            for term.monomial in range(degree + (place == m * n)):
                if place == m * n or given.at(term.monomial, place).num != 0:
                    result.matrix.terms.push_back(term)
        result.matrix.exponents = range(degree + 1)
        result.coefficients = zero_rational(1, result.matrix.terms.size())
        cdef rpm.RationalMatrix* to = result.coefficients.matrix.get()
        for term in result.matrix.terms:
            poll(count + 1)
            if term.row == m:
                read_number(to.at(0, count), relation[term.monomial])
            else:
                place = term.row * n + term.col
                read_mpq(
                    to.at(0, count), <mpq_ptr>numbers_bridge.view(given.at(term.monomial, place))
                )
            count += 1
        result.matrix.coefficients = to.get()
        return result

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
