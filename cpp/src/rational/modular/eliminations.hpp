// Eliminations of an integer matrix modulo primes.
#pragma once

#include <cstdint>
#include <vector>

#include "images/random_primes.hpp"
#include "rational/numbers/integer_matrix.hpp"
#include "storage/modulus.hpp"
#include "storage/window.hpp"
#include "storage/words.hpp"
#include "tuning/fields.hpp"

namespace rpm {

// Primes are taken downwards from here, where they give the most bits for the time of a product.
inline constexpr Prime kNarrowPrimes = tuning::kAuxiliaryPrimeLimit;
// Upwards from here, they exceed every fmpz that is a word, and almost never divide another.
inline constexpr Prime kWidePrimes = Prime{1} << 62;

// The prime that follows p in the fixed sequence: the narrow primes, downwards to half their limit,
// and then the wide ones. Either constant above starts it.
Prime next_prime(Prime p);

// residue(), of a number that FLINT keeps behind a pointer.
mp_limb_t long_residue(const fmpz* x, const Modulus& mod);

// x modulo a prime below 2^63. It allocates nothing, so any thread may call it.
inline mp_limb_t residue(const fmpz* x, const Modulus& mod) {
  const auto word = static_cast<mp_limb_t>(*x);
  const mp_limb_t shifted = word + (*x < 0 ? mod.p : 0);
  if (COEFF_IS_MPZ(*x)) {
    return long_residue(x, mod);
  }
  if (shifted < mod.p) {
    return shifted;
  }
  const mp_limb_t rest = mod.reduce(*x < 0 ? -word : word);
  return *x < 0 ? mod.sub(0, rest) : rest;
}

struct ModularElimination {
  Prime prime = 0;
  Matrix factors;
  Pivots pivots;

  [[nodiscard]] std::uint64_t at(Index i, Index j) const {
    return with_word(
        prime, [&](auto word) -> std::uint64_t { return whole(factors).at<decltype(word)>(i)[j]; });
  }
};

// Eliminates the first `rows` rows of `a`, or all of them, modulo a prime above 2^16.
ModularElimination eliminate_modulo(const IntegerMatrix& a, Prime p, const Options& options,
                                    Index rows = -1);

// The same for `a` with each row multiplied by all its denominators, whose product is not computed.
ModularElimination eliminate_modulo(const fmpq_mat_t a, Prime p, const Options& options);

// The eliminations modulo one prime after another. Threads work ahead, each on its own prime.
class ModularEliminations {
 public:
  // Both outlive this object.
  ModularEliminations(const IntegerMatrix& a, const Options& options);

  // `wanted` is how many more bits of primes the caller expects to need.
  ModularElimination next(double wanted);
  // Takes back the last elimination, which next() then gives again.
  void put_back(ModularElimination last) { ready_.push_back(std::move(last)); }
  // Before the first call to next(): leaves out the first prime, which the caller has used.
  void skip_first() { prime_ = next_prime(kNarrowPrimes); }
  void expect_rank(Index rank) { rank_ = rank; }
  // Nanoseconds for that many bits of primes, at the rank last seen or expected.
  [[nodiscard]] double cost(double bits) const;

 private:
  const IntegerMatrix& a_;
  const Options& options_;
  double reduction_cost_ = 0;
  Index rank_;
  Prime prime_ = kNarrowPrimes;
  std::vector<ModularElimination> ready_;  // the last is the next
};

}  // namespace rpm
