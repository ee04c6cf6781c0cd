// Characteristic and minimal polynomials. A matrix that is not square is a std::invalid_argument.
#pragma once

#include <memory>

#include "rpm/matrix.hpp"
#include "rpm/rational.hpp"

namespace rpm {

// Each gives a monic polynomial as one row of coefficients, the constant term first.
Matrix charpoly(const Matrix& a);
Matrix minpoly(const Matrix& a);

// Without a proof, the result is wrong with probability under 2^-64, whatever the matrix.
struct RationalPolynomial {
  std::unique_ptr<RationalMatrix> coefficients;  // one row, as above
  bool proved = true;
};

RationalPolynomial rational_charpoly(const fmpq_mat_t a, Proof proof = Proof::kRequired);
RationalPolynomial rational_minpoly(const fmpq_mat_t a, Proof proof = Proof::kRequired);

}  // namespace rpm
