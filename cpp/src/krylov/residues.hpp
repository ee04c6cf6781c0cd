// A monic rational polynomial, known modulo more and more primes.
#pragma once

#include <vector>

#include "krylov/scaled_rows.hpp"

namespace rpm {

// The images of greatest degree so far. Modulo a few primes the minimal polynomial has a lower
// degree than over Q, and modulo none a higher one.
class PolynomialResidues {
 public:
  // Both outlive this object.
  PolynomialResidues(const ScaledRows& a, Meter& meter) : a_(a), meter_(meter) {}

  // -1 before the first image.
  [[nodiscard]] Index degree() const { return degree_; }
  // The product of their primes is at least 2^bits().
  [[nodiscard]] double bits() const { return bits_; }

  // Takes images until bits() exceeds `goal`.
  void extend(ScaledRows::Method polynomial, double goal);

  // Each sets `to`, a row of degree() + 1 entries, to integers that are congruent to a positive
  // multiple of the polynomial; the factor is the last of them.
  //
  // The least in absolute value, for a factor that is below half the product of the primes.
  void combine(IntegerMatrix& to, const fmpz* factor) const;
  // Any that are so small that they are unlikely to be so by chance. Returns whether it found them.
  [[nodiscard]] bool guess(IntegerMatrix& to) const;

 private:
  [[nodiscard]] std::vector<mp_limb_t> residues_of(Index k) const;

  const ScaledRows& a_;
  Meter& meter_;
  Index degree_ = -1;
  double bits_ = 0;
  Prime last_ = kNarrowPrimes;
  std::vector<mp_limb_t> primes_;
  std::vector<std::vector<mp_limb_t>> images_;
};

}  // namespace rpm
