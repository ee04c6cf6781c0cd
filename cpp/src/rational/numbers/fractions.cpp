#include "rational/numbers/fractions.hpp"

#include <algorithm>

namespace rpm {

// Whatever one numerator shares with the denominator, the product of them all does too. So one long
// gcd finds `shared`, which is usually short, and each numerator then needs a gcd only with that.
void write_fractions(const std::vector<PendingFraction>& fractions, const fmpz* denominator,
                     Meter& meter) {
  const Index size = limbs_of(denominator);
  Integer shared(1);
  for (const auto& [numerator, target] : fractions) {
    if (fmpz_is_zero(shared) != 0) {
      break;
    }
    if (fmpz_is_zero(numerator) == 0) {
      meter.multiply(3, std::max(limbs_of(numerator), size));
      fmpz_mul(shared, shared, numerator);
      fmpz_mod(shared, shared, denominator);
    }
  }
  meter.multiply(tuning::kGcdProducts, size);
  fmpz_gcd(shared, shared, denominator);
  Integer common;
  for (const auto& [numerator, target] : fractions) {
    if (fmpz_is_zero(numerator) != 0) {
      continue;
    }
    meter.multiply(tuning::kGcdProducts, limbs_of(shared));
    meter.pass(limbs_of(numerator) + size);
    fmpz_gcd(common, numerator, shared);
    if (fmpz_sgn(denominator) < 0) {
      fmpz_neg(common, common);
    }
    if (fmpz_is_one(common) != 0) {
      fmpz_set(fmpq_denref(target), denominator);
    } else {
      fmpz_divexact(fmpq_denref(target), denominator, common);
      fmpz_divexact(numerator, numerator, common);
    }
    fmpz_swap(fmpq_numref(target), numerator);
  }
}

}  // namespace rpm
