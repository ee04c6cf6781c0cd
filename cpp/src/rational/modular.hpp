// Eliminations of an integer matrix modulo primes.
#pragma once

#include <cstdint>
#include <vector>

#include "rational/integers.hpp"
#include "tuning/fields.hpp"

namespace rpm {

using Prime = std::uint64_t;

// Primes are taken downwards from here, where they give the most bits for the time of a product.
inline constexpr Prime kNarrowPrimes = tuning::kAuxiliaryPrimeLimit;
// Upwards from here, they exceed every fmpz that is a word, and almost never divide another.
inline constexpr Prime kWidePrimes = Prime{1} << 62;

// The narrow primes down to half their size, then the wide ones. Starts from either constant.
Prime next_prime(Prime p);

struct ModularElimination {
  Prime prime = 0;
  Matrix factors;
  Pivots pivots;

  [[nodiscard]] std::uint64_t at(Index i, Index j) const {
    return prime < kWidePrimes ? reinterpret_cast<const std::uint32_t*>(factors.row(i))[j]
                               : reinterpret_cast<const std::uint64_t*>(factors.row(i))[j];
  }
};

ModularElimination eliminate_modulo(const IntegerMatrix& a, Prime p, const Options& options);

// The same for `a` with each row multiplied by all its denominators, whose product is not computed.
ModularElimination eliminate_modulo(const fmpq_mat_t a, Prime p, const Options& options);

// The eliminations modulo one prime after another. Threads work ahead, each on its own prime.
class ModularEliminations {
 public:
  // Both outlive this object.
  ModularEliminations(const IntegerMatrix& a, const Options& options);

  // `wanted` is how many more bits of primes the caller expects to need.
  ModularElimination next(double wanted);
  // Nanoseconds for that many bits of primes, at the rank last seen.
  [[nodiscard]] double cost(double bits) const;

 private:
  const IntegerMatrix& a_;
  const Options& options_;
  double reduction_cost_ = 0;
  Index rank_ = 0;
  Prime prime_ = kNarrowPrimes;
  std::vector<ModularElimination> ready_;  // the last is the next
};

}  // namespace rpm
