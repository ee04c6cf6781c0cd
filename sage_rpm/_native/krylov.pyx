# Characteristic and minimal polynomials, as lists of Sage's elements from the constant term on.

from libcpp.memory cimport unique_ptr

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport Watch, poll, proof_mode, reserve
from sage_rpm._native.dense cimport Storage
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.choice cimport elements_of
from sage_rpm._native.elements.numbers cimport make_number
from sage_rpm._native.rational cimport RationalStorage
from sage_rpm._native.rpm cimport Index, raise_core_error

cdef extern from "rpm/krylov.hpp" nogil:
    """
    // Cython copies what a call returns, and these results can only be moved.
    static void assign_polynomial(rpm::Matrix& to, const rpm::Matrix& a, bool minimal) {
      to = minimal ? rpm::minpoly(a) : rpm::charpoly(a);
    }
    static void assign_rational_polynomial(std::unique_ptr<rpm::RationalMatrix>& to,
                                           const fmpq_mat_struct* a, bool minimal, int proof) {
      const auto method = minimal ? rpm::rational_minpoly : rpm::rational_charpoly;
      to = method(a, static_cast<rpm::Proof>(proof)).coefficients;
    }
    static rpm::Index length_of(const rpm::RationalMatrix& x) { return fmpq_mat_ncols(x.get()); }
    """
    void assign_polynomial(
        rpm.Matrix& to, const rpm.Matrix& a, bint minimal
    ) except +raise_core_error
    void assign_rational_polynomial(
        unique_ptr[rpm.RationalMatrix]& to, const rpm.fmpq_mat_struct* a, bint minimal, int proof
    ) except +raise_core_error
    Index length_of(const rpm.RationalMatrix& row)


def finite_coefficients(Storage a not None, bint minimal):
    """Return those of the characteristic or the minimal polynomial, over a finite field."""
    cdef Storage row = Storage.__new__(Storage)
    row.elements = a.elements
    if a.is_tiny():
        assign_polynomial(row.matrix, a.matrix, minimal)
    else:
        with Watch(), nogil:
            assign_polynomial(row.matrix, a.matrix, minimal)
    cdef Elements elements = elements_of(a.elements.ring)
    elements.require_usable()
    cdef Index k, count = row.matrix.cols()
    reserve(<double>count * elements.element_size)
    return [row.get(0, k, elements) for k in range(count)]


def rational_coefficients(RationalStorage a not None, bint minimal, bint proof, bint integral):
    """Return the same over ``QQ``, or as ``Integer`` if the matrix is ``integral``."""
    cdef unique_ptr[rpm.RationalMatrix] row
    cdef rpm.fmpq_mat_struct* entries = a.get()
    cdef int mode = <int>proof_mode(proof)
    if a.is_tiny():
        assign_rational_polynomial(row, entries, minimal, mode)
    else:
        with Watch(), nogil:
            assign_rational_polynomial(row, entries, minimal, mode)
    cdef Index k
    coefficients = []
    for k in range(length_of(row.get()[0])):
        poll(k + 1)
        coefficients.append(make_number(row.get().at(0, k), integral))
    return coefficients
