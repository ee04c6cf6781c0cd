// The determinant from its residues modulo enough primes.
#include <cmath>

#include "rational/determinant.hpp"
#include "rational/modular/remainders.hpp"

namespace rpm {
namespace {

mp_limb_t determinant_of(const ModularElimination& image, const Modulus& modulus) {
  mp_limb_t value = negates(image.pivots) ? modulus.p - 1 : 1;
  for (Index k = 0; k < image.factors.rows(); ++k) {
    value = modulus.mul(value, image.at(k, k));
  }
  return value;
}

// The number of least absolute value with those residues.
void combine(fmpz* to, const std::vector<mp_limb_t>& primes, const std::vector<mp_limb_t>& residues,
             Meter& meter) {
  const auto count = static_cast<Index>(primes.size());
  if (primes.size() > tuning::kFewResidues) {
    return Remainders(primes, count, meter).combine(to, residues.data());
  }
  meter.multiply(2, count);
  Integer product(1);
  fmpz_zero(to);
  for (Index t = 0; t < count; ++t) {
    fmpz_CRT_ui(to, to, product, residues[t], primes[t], 1);
    fmpz_mul_ui(product, product, primes[t]);
  }
}

double cost(const Square& square) { return square.eliminations.cost(square.bits + 1); }

void by_primes(fmpz* determinant, Square& square, Meter& meter) {
  determinant_from_divisor(determinant, Integer(1), square, meter);
}

}  // namespace

void determinant_from_divisor(fmpz* determinant, const fmpz* divisor, Square& square,
                              Meter& meter) {
  std::vector<mp_limb_t> primes;
  std::vector<mp_limb_t> residues;
  // The sign takes one bit, and the divisor is at least half of what its length allows.
  for (double missing = square.bits + 2 - static_cast<double>(fmpz_bits(divisor));
       missing > 0 || primes.empty();) {
    const ModularElimination image = square.eliminations.next(missing);
    const Modulus modulus(image.prime);
    if (const mp_limb_t known = residue(divisor, modulus); known != 0) {
      primes.push_back(image.prime);
      residues.push_back(modulus.mul(determinant_of(image, modulus), modulus.inverse(known)));
      missing -= std::log2(static_cast<double>(image.prime));
    }
  }
  combine(determinant, primes, residues, meter);
  meter.multiply(1, limbs_of(determinant) + limbs_of(divisor));
  fmpz_mul(determinant, determinant, divisor);
}

const DeterminantMethod kDeterminantByPrimes = {"primes", cost, by_primes};

}  // namespace rpm
