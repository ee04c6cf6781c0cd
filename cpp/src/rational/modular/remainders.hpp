// The Chinese remainder theorem, by FLINT.
#pragma once

#include <vector>

#include "rational/modular/eliminations.hpp"

namespace rpm {

class Remainders {
 public:
  // The first `count` of the primes, at least one.
  Remainders(const std::vector<mp_limb_t>& primes, Index count, Meter& meter)
      : limbs_(count), meter_(meter) {
    // FLINT keeps a tree of products, each level of which is as long as the product of all.
    require_memory(2048 * static_cast<double>(count));
    meter.multiply(tuning::kGcdProducts, count / 2);
    fmpz_comb_init(comb_, primes.data(), count);
    fmpz_comb_temp_init(temporary_, comb_);
  }
  ~Remainders() {
    fmpz_comb_temp_clear(temporary_);
    fmpz_comb_clear(comb_);
  }
  Remainders(const Remainders&) = delete;
  Remainders& operator=(const Remainders&) = delete;

  // The number of least absolute value with those residues.
  void combine(fmpz* to, const mp_limb_t* residues) {
    meter_.multiply(3, limbs_ / 2 + 1);
    fmpz_multi_CRT_ui(to, residues, comb_, temporary_, 1);
  }

 private:
  Index limbs_;
  Meter& meter_;
  fmpz_comb_t comb_;
  fmpz_comb_temp_t temporary_;
};

}  // namespace rpm
