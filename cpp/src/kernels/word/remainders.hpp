// The parts of a plan that differ for the split ThreeModuli (kernels/word/splits.hpp).
//
// Let M be the product of the moduli m[t], and x a sum of products of centred residues. Operands
// from a are divided by M / m[t], so that sum s[t] is x / (M / m[t]) modulo m[t]. Then
//
//   x = s[0] M / m[0] + s[1] M / m[1] + s[2] M / m[2] - q M
//
// for an integer q. The fourth sum is x itself in floating point, which is near enough to find q.
#pragma once

#include "kernels/word/reduce.hpp"

namespace rpm {
namespace {

template <class Split>
constexpr bool kByRemainders = std::is_same_v<Split, ThreeModuli>;

constexpr double kModuliProduct =
    1.0 * ThreeModuli::kModuli[0] * ThreeModuli::kModuli[1] * ThreeModuli::kModuli[2];

// The overflow bound. Remainders are at most 2^22 in size, so 256 terms make 2^52. With d terms,
// the rounded sum is at most d (p / 2)^2. Each term is rounded at most d + 2 times, in any order of
// summing, and 4 more in finding q. So (d + 8) d (p / 2)^2 / 2^53 must be below 0.49 M.
inline Index depth_by_remainders(std::uint64_t p) {
  const double depth = std::sqrt(0.49 * kModuliProduct * 0x1p53) / (static_cast<double>(p) / 2) - 4;
  return static_cast<Index>(std::clamp(depth, 0.0, 256.0));
}

// Operand t of a residue. Limbs are below 2^28, so those with factors below 2^22 have an exact sum.
template <class Int>
RPM_INLINE double remainder_of(const std::array<int, 2>& factors, const std::array<Int, 2>& limbs,
                               std::size_t t) {
  const double x = factors[0] * static_cast<double>(static_cast<std::int32_t>(limbs[0])) +
                   factors[1] * static_cast<double>(static_cast<std::int32_t>(limbs[1]));
  if (t == ThreeModuli::kModuli.size()) {
    return x;
  }
  const double modulus = ThreeModuli::kModuli[t];
  return centred(x, modulus, 1 / modulus);
}

// Replaces the fourth sum with q.
RPM_INLINE void find_quotients(double* sums, Index plane, Index count) {
  constexpr int kLanes = kVectorBytes / 8;
  for (double* const end = sums + count; sums < end; sums += kLanes) {
    Lanes<double> q{};
    RPM_UNROLL
    for (Index t = 0; t < 3; ++t) {
      q += load<kLanes>(sums + t * plane) * (1.0 / ThreeModuli::kModuli[t]);
    }
    q = (q - load<kLanes>(sums + 3 * plane) * (1 / kModuliProduct) +
         kRounder<double>)-kRounder<double>;
    std::memcpy(sums + 3 * plane, &q, sizeof q);
  }
}

// What s[t], or q for the last t, counts for modulo p.
inline std::uint64_t weight_by_remainders(const Modulus& modulus, std::size_t t) {
  std::uint64_t weight = t < 3 ? 1 : modulus.p - 1;
  for (std::size_t k = 0; k < 3; ++k) {
    weight = k == t ? weight : modulus.mul(weight, ThreeModuli::kModuli[k]);
  }
  return weight;
}

}  // namespace
}  // namespace rpm
