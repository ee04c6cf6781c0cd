// A matrix of polynomials with integer coefficients: its images, and bounds on its minors.
#pragma once

#include <vector>

#include "polynomial/residue_field.hpp"
#include "rational/modular/eliminations.hpp"
#include "rpm/polynomial.hpp"

namespace rpm {

// A value for each variable.
using Point = std::vector<Coefficients>;

class Evaluation {
 public:
  // Clears the denominators of each row, and of the relation. `a` outlives this object. Terms that
  // are out of range are a std::invalid_argument.
  Evaluation(const PolynomialMatrix& a, Meter& meter);

  // The degree of the relation in x_0, or 0 if there is none.
  [[nodiscard]] Index relation_degree() const { return relation_degree_; }
  // Whether x_0 is its only variable.
  [[nodiscard]] bool relation_is_univariate() const { return relation_is_univariate_; }
  // The first variable that is free to take any value.
  [[nodiscard]] Index first_free() const { return relation_degree_ > 0 ? 1 : 0; }

  // In characteristic 0: the next prime after `p`, but for those at which the relation is known to
  // have no root.
  [[nodiscard]] Prime next_prime_to_try(Prime p) const;
  // The nanoseconds that factoring the relation modulo a prime takes.
  [[nodiscard]] double factoring_cost() const;
  // The relation as a polynomial in x_0, with the other variables at that point.
  std::vector<Coefficients> relation_at(const ResidueField& field, Point point);
  // The pivots of the image at a point that satisfies the relation.
  Pivots pivots_at(const ResidueField& field, const Point& point, const Options& options);
  // The nanoseconds that this takes, for that rank and that degree of the field.
  [[nodiscard]] double cost(Index rank, Index degree) const;

  // A bound on the degree of every minor of at most that size, in one variable or, for a negative
  // one, in all the free variables together.
  [[nodiscard]] double minor_degree(Index size, Index variable = -1) const;
  // In characteristic 0: the bits of a bound on one non-zero integer for each non-zero minor that
  // the first `steps` steps could miss. If the minor vanishes modulo p for all values of the free
  // variables, with x_0 at a root of the univariate relation, then p divides that integer.
  [[nodiscard]] double minor_norm_bits(const Pivots& pivots, Index steps) const;

 private:
  [[nodiscard]] std::uint64_t exponent(Index monomial, Index variable) const {
    return a_.exponents[monomial * a_.variables + variable];
  }
  void recognize_cyclotomic();
  void prepare(const ResidueField& field, const Point& point);

  const PolynomialMatrix& a_;
  Meter& meter_;
  IntegerMatrix coefficients_;  // one row
  Index relation_degree_ = 0;
  bool relation_is_univariate_ = true;
  std::uint64_t conductor_ = 1;  // n, if the relation is the n-th cyclotomic polynomial
  Prime reduced_modulo_ = 0;
  std::vector<std::uint64_t> residues_;  // of the coefficients
  std::vector<Coefficients> monomials_;  // their values at the last point
};

}  // namespace rpm
