#include "krylov/residues.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "rational/modular/remainders.hpp"
#include "tuning/krylov.hpp"

namespace rpm {

void PolynomialResidues::extend(ScaledRows::Method polynomial, double goal) {
  const double cost = tuning::polynomial_image_cost(a_.size());
  while (bits_ <= goal) {
    const double wanted = std::floor((goal - bits_) / tuning::kAuxiliaryPrimeBits) + 1;
    require_memory(sizeof(mp_limb_t) * wanted * static_cast<double>(a_.size() + 8));
    // Threads take a prime each, unless one image is enough to occupy them.
    const bool is_shared = a_.size() * a_.size() > tuning::kLargeImage;
    const Index count = is_shared ? 1 : std::min(static_cast<Index>(wanted), tuning::kImagesAtOnce);
    std::vector<Prime> primes(count);
    std::generate(primes.begin(), primes.end(), [&] { return last_ = next_prime(last_); });
    std::vector<std::vector<mp_limb_t>> images(count);
    const auto compute = [&](Index t) { images[t] = a_.image(polynomial, primes[t]); };
    count == 1 ? compute(0) : parallel_for(count, cost * static_cast<double>(count), compute);
    for (Index t = 0; t < count; ++t) {
      const Index degree = static_cast<Index>(images[t].size()) - 1;
      if (degree > degree_) {
        degree_ = degree;
        bits_ = 0;
        primes_.clear();
        images_.clear();
      }
      if (degree == degree_ && degree >= 0) {
        // The margin exceeds the rounding of the logarithm and of the sum.
        bits_ += std::log2(static_cast<double>(primes[t])) - 0x1p-10;
        primes_.push_back(primes[t]);
        images_.push_back(std::move(images[t]));
      }
    }
  }
}

std::vector<mp_limb_t> PolynomialResidues::residues_of(Index k) const {
  std::vector<mp_limb_t> residues(images_.size());
  std::transform(images_.begin(), images_.end(), residues.begin(),
                 [k](const std::vector<mp_limb_t>& image) { return image[k]; });
  return residues;
}

void PolynomialResidues::combine(IntegerMatrix& to, const fmpz* factor) const {
  std::vector<Modulus> moduli(primes_.begin(), primes_.end());
  std::vector<mp_limb_t> factors(primes_.size());
  std::transform(moduli.begin(), moduli.end(), factors.begin(),
                 [&](const Modulus& mod) { return residue(factor, mod); });
  Remainders remainders(primes_, static_cast<Index>(primes_.size()), meter_);
  for (Index k = 0; k <= degree_; ++k) {
    std::vector<mp_limb_t> residues = residues_of(k);
    for (std::size_t t = 0; t < residues.size(); ++t) {
      residues[t] = moduli[t].mul(residues[t], factors[t]);
    }
    remainders.combine(to.at(0, k), residues.data());
  }
}

bool PolynomialResidues::guess(IntegerMatrix& to) const {
  const auto most_bits = static_cast<Index>(bits_) - tuning::kSpareGuessBits;
  const auto bits_of = [](const fmpz* x) { return static_cast<Index>(fmpz_bits(x)); };
  Integer factor(1);
  Remainders remainders(primes_, static_cast<Index>(primes_.size()), meter_);
  const bool is_integral = fmpz_is_one(a_.common_denominator()) != 0;
  Integer modulus(1);
  for (std::size_t t = 0; t < primes_.size() && !is_integral; ++t) {
    meter_.pass(limbs_of(modulus));
    fmpz_mul_ui(modulus, modulus, primes_[t]);
  }
  Integer x;
  Integer numerator;
  Integer denominator;
  // Denominators grow from the leading coefficient down, so each adds a little to the factor.
  for (Index k = degree_ - 1; k >= 0; --k) {
    remainders.combine(x, residues_of(k).data());
    if (!is_integral) {
      meter_.multiply(3, limbs_of(modulus));
      fmpz_mul(x, x, factor);
      fmpz_smod(x, x, modulus);
    }
    if (bits_of(x) <= most_bits) {
      continue;
    }
    if (is_integral) {
      return false;
    }
    meter_.multiply(tuning::kGcdProducts, limbs_of(modulus));
    fmpz_mod(x, x, modulus);
    if (_fmpq_reconstruct_fmpz(numerator, denominator, x, modulus) == 0 ||
        bits_of(numerator) + bits_of(denominator) > most_bits) {
      return false;
    }
    fmpz_mul(factor, factor, denominator);
    if (bits_of(factor) > most_bits) {
      return false;
    }
  }
  combine(to, factor);
  return true;
}

}  // namespace rpm
