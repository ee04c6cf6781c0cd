// From sums of products back to residues.
#pragma once

#include "kernels/target.hpp"

namespace rpm {
namespace {

// The largest size of a sum that the reductions below accept.
template <class Sum>
constexpr double sum_limit() {
  if constexpr (std::is_same_v<Sum, std::int16_t>) {
    return 0x1p15 - 0x1p8;  // room for reduce_tiny() to make it positive
  } else if constexpr (std::is_same_v<Sum, std::int32_t>) {
    return 0x1p31 - 1;
  } else if constexpr (std::is_same_v<Sum, float>) {
    return 0x1p24;
  } else if constexpr (std::is_same_v<Sum, double>) {
    return 0x1p52;  // one bit is kept for combining sums
  } else {
    return 0x1p61;  // six of them, with their weights, stay below p * 2^64
  }
}

// The nearest integer, for |x| < 2^22 or 2^51.
template <class Real>
RPM_INLINE Real nearest(Real x) {
  constexpr Real kShift = std::is_same_v<Real, float> ? 0x1.8p23 : 0x1.8p52;
  return (x + kShift) - kShift;
}

// One sum an entry, within 16 bits, for p < 2^8. With a multiple of p added it is from 0 to
// 2^16 - 2^8, and the estimated quotient is at most 1 short.
inline void reduce_tiny(const Modulus& modulus, std::uint8_t* to, const std::int16_t* sums,
                        Index count) {
  using std::uint16_t;
  const auto p = static_cast<uint16_t>(modulus.p);
  const uint16_t reciprocal = modulus.short_reciprocal;
  const auto offset = static_cast<uint16_t>(reciprocal / 2 * p);
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    const auto x = static_cast<uint16_t>(sums[j] + offset);
    const auto q = static_cast<uint16_t>(std::uint32_t{x} * reciprocal >> 16);
    const auto r = static_cast<uint16_t>(x - q * p);
    to[j] = static_cast<std::uint8_t>(std::min(r, static_cast<uint16_t>(r - p)));
  }
}

// One sum an entry, within 32 bits, for p < 2^15. It has at most 1024 terms of at most p^2, so the
// quotient is below min(2^10 p, 2^31 / p) < 2^21, and three roundings to float move it by less than
// 1/2. The remainder is then less than p in size, and its low 16 bits are enough.
template <class Word, class Sum>
void reduce_short(const Modulus& modulus, Word* to, const Sum* sums, Index count) {
  using std::uint16_t;
  const auto p = static_cast<uint16_t>(modulus.p);
  const auto inverse = static_cast<float>(modulus.real_inverse);
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    const auto x = static_cast<std::int32_t>(sums[j]);
    const float shifted =
        static_cast<float>(x) * inverse + 0x1.8p23F;  // its low bits: the quotient
    std::uint32_t q = 0;
    std::memcpy(&q, &shifted, sizeof q);
    const auto r = static_cast<uint16_t>(x - q * p);
    to[j] = static_cast<Word>(std::min(r, static_cast<uint16_t>(r + p)));
  }
}

// p < 2^32: Horner's rule on the coefficients, in doubles. Each step holds at most 2^52 + 2^48, so
// it is exact with or without fused operations, and leaves at most p / 2 + 1.1 in size.
template <class Split, class Word, class Sum>
void reduce_by_horner(const Modulus& modulus, int limb_bits, Word* to, const Sum* sums, Index plane,
                      Index count) {
  static_assert(Split::kDivisor == 1);
  constexpr int kDegree = Split::kCoefficients.size() - 1;
  constexpr bool kReducesFirst = std::is_same_v<Sum, double>;  // else a sum is as small as p may be
  static_assert(kReducesFirst || kDegree > 0);
  const auto word_p = static_cast<std::uint32_t>(modulus.p);
  const auto p = static_cast<double>(word_p);
  const double inverse = modulus.real_inverse;
  const auto radix = static_cast<double>(Index{1} << limb_bits);
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    double x = 0;
    RPM_UNROLL
    for (int d = kDegree; d >= 0; --d) {
      double coefficient = -0.0;  // the one start that a compiler may drop
      RPM_UNROLL
      for (int t = 0; t < static_cast<int>(Split::kA.size()); ++t) {
        if (Split::kCoefficients[d][t] != 0) {
          coefficient += Split::kCoefficients[d][t] * static_cast<double>(sums[t * plane + j]);
        }
      }
      x = d == kDegree ? coefficient : x * radix + coefficient;
      if (d < kDegree || kReducesFirst) {
        x -= nearest(x * inverse) * p;
      }
    }
    const auto centred = static_cast<std::int32_t>(x);
    to[j] = static_cast<Word>(static_cast<std::uint32_t>(centred) + (centred < 0 ? word_p : 0));
  }
}

// to[j] = the residue that sums[j], sums[plane + j], ... stand for, for p < 2^32.
template <class Split, class Word, class Sum>
void reduce(const Modulus& modulus, int limb_bits, Word* to, const Sum* sums, Index plane,
            Index count) {
  if constexpr (sizeof(Sum) == 2) {
    reduce_tiny(modulus, to, sums, count);
  } else if constexpr (Split::kA.size() == 1 && sizeof(Sum) == 4) {
    reduce_short(modulus, to, sums, count);
  } else {
    reduce_by_horner<Split>(modulus, limb_bits, to, sums, plane, count);
  }
}

// p > 2^32: subtracts the weighted total of the sums. Weights are at most p / 2 in size.
template <int kSums, class Sum>
void subtract_by_weights(const Plan& plan, std::uint64_t* c, const Sum* sums, Index plane,
                         Index count) {
  const Modulus modulus = plan.modulus;
  const auto weights = plan.weights;
  for (Index j = 0; j < count; ++j) {
    Int128 total = 0;
    RPM_UNROLL
    for (int t = 0; t < kSums; ++t) {
      total += Int128{weights[t]} * static_cast<std::int64_t>(sums[t * plane + j]);
    }
    c[j] = modulus.sub(c[j], modulus.unscale(total));
  }
}

}  // namespace
}  // namespace rpm
