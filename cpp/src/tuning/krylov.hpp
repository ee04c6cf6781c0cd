// Tuning values of characteristic and minimal polynomials.
// They affect speed alone, unless a comment says otherwise. Costs are in nanoseconds.
#pragma once

#include <algorithm>
#include <cmath>

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// How many vectors are spun together in a dense matrix of that size. With more, the matrix is
// packed for fewer products; with fewer, the single vector that follows has less to multiply.
inline Index spin_width(Index size, Index entry_bits) {
  return static_cast<Index>((entry_bits == 1 ? 4 : 1.25) * std::sqrt(static_cast<double>(size))) +
         8;
}

// With fewer chains than this, a single vector costs less than a second elimination.
inline Index fewest_wide_chains(Index size, Index entry_bits) {
  return std::max<Index>(2 * spin_width(size, entry_bits), entry_bits == 1 ? 384 : 128);
}

// A vector that spans less than one part in this many suggests many invariant factors.
inline constexpr Index kShortChainParts = 8;

// Over Q, Berkowitz's method serves up to this size.
inline constexpr Index kLargestBerkowitz = 12;
// It clears one common denominator, where images clear one a row. Unless the matrix is tiny, that
// must not make the result more than twice as long.
inline bool suits_berkowitz(Index size, double common_bits, double result_bits) {
  return size <= 4 ||
         (size <= kLargestBerkowitz && static_cast<double>(size) * common_bits <= 2 * result_bits);
}

// A bound of fewer bits than this does not repay finding that of the transpose.
inline constexpr double kFewestTransposedBits = 400;

inline double polynomial_image_cost(Index size) {
  const auto n = static_cast<double>(size);
  return 5000 + n * (500 + n * (8 + n / 32));
}
inline constexpr Index kImagesAtOnce = 1024;

// A polynomial is guessed if its numbers leave this many bits of the modulus unused. The modulus is
// this many times as long at each try, and a test by random primes costs as much as this many bits.
inline constexpr Index kSpareGuessBits = 16;
inline constexpr double kGuessGrowth = 1.25;
inline constexpr double kRandomTestBits = 230;

}  // namespace rpm::tuning
