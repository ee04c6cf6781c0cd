// A rational matrix as its polynomials need it: images modulo primes, and bounds.
#pragma once

#include <vector>

#include "rational/modular/eliminations.hpp"
#include "rational/numbers/scaled_matrix.hpp"

namespace rpm {

// A square matrix A = D^-1 B, where B has integers and D the least denominator of each row.
class ScaledRows {
 public:
  ScaledRows(const fmpq_mat_t a, Meter& meter);

  [[nodiscard]] Index size() const { return integers().rows(); }
  [[nodiscard]] const IntegerMatrix& integers() const { return scaled_.integers; }
  [[nodiscard]] const fmpz* denominator(Index i) const {
    return fmpq_denref(scaled_.row_scales.at(0, i));
  }
  [[nodiscard]] const fmpz* common_denominator() const { return common_; }
  void multiply_by_denominators(fmpz* x, Meter& meter) const;

  // Every coefficient of det(x D - B), which is det(D) times the characteristic polynomial, is
  // below 2^charpoly_bits() in absolute value.
  [[nodiscard]] double charpoly_bits() const { return charpoly_bits_; }
  // Every entry of A^k is at most 2^(k * growth_bits()) in absolute value. It is not negative.
  [[nodiscard]] double growth_bits() const { return growth_bits_; }

  // The coefficients of `polynomial` of A modulo p, or none if p divides a denominator. The prime
  // is above 2^16. Any thread may call it.
  using Method = Matrix (*)(const Matrix&);
  [[nodiscard]] std::vector<mp_limb_t> image(Method polynomial, Prime p) const;

 private:
  ScaledMatrix scaled_;
  Integer common_{1};
  double charpoly_bits_ = 0;
  double growth_bits_ = 0;
};

// log2 |x|, to the precision of a double, where x is not zero.
double log2_of(const fmpz* x);

}  // namespace rpm
