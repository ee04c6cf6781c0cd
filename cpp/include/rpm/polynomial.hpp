// Pivots over number fields and rings of polynomials, from images over finite fields.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rpm/rational.hpp"

namespace rpm {

// A matrix over Q[x_0, x_1, ...] or GF(p)[x_0, x_1, ...], or over the quotient of one of these by
// an irreducible polynomial in which x_0 occurs. So x_0 may stand for the generator of a number
// field, or of a finite field of coefficients.
struct PolynomialMatrix {
  // Its coefficient times one of the monomials.
  struct Term {
    Index row, col, monomial;
  };

  Index rows = 0;
  Index cols = 0;
  std::uint64_t characteristic = 0;
  Index variables = 0;
  std::vector<std::uint64_t>
      exponents;  // those of each monomial in turn, `variables` to a monomial
  // The terms of an entry stand together, and entries that are zero in the ring have none. The
  // relation, if there is one, is the entry in row `rows` and column 0.
  std::vector<Term> terms;
  // One row, with the coefficient of each term. In characteristic p they are integers.
  const fmpq_mat_struct* coefficients = nullptr;
};

struct PolynomialFinding {
  std::optional<Finding> finding;  // nothing if it would have cost more than the budget
  double cost = 0;                 // then: the expected nanoseconds, which may be infinite
};

// The pivots that pluq() would choose over the fraction field. One image settles a generic matrix.
// Otherwise the proof takes a number of images that grows exponentially with the variables, and
// none is possible under a relation in several variables: `budget` is the most nanoseconds to
// spend.
PolynomialFinding polynomial_pivots(const PolynomialMatrix& a, const Options& options, Proof proof,
                                    double budget);

}  // namespace rpm
