// From sums of products back to residues.
#pragma once

#include "kernels/target.hpp"

namespace rpm {
namespace {

// The largest size of a sum that the reductions below accept.
template <class Sum>
constexpr double sum_limit() {
  if constexpr (std::is_same_v<Sum, std::int16_t>) {
    return 0x1p15 - 1;
  } else if constexpr (std::is_same_v<Sum, std::int32_t>) {
    return 0x1p31 - 0x1p16;  // room for the residue that it is taken from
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

// One sum an entry, within 32 bits. It has at most 1024 terms of at most p^2, so the quotient is
// below min(2^10 p, 2^31 / p) < 2^21, and three roundings to float move it by less than 1/2.
template <class Word, class Sum>
void subtract_short(const Modulus& modulus, Word* c, const Sum* sums, Index count) {
  const auto p = static_cast<std::uint32_t>(modulus.p);
  const float inverse = 1 / static_cast<float>(p);
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    const std::int32_t x = c[j] - static_cast<std::int32_t>(sums[j]);
    const auto q = static_cast<std::int32_t>(nearest(static_cast<float>(x) * inverse));
    const std::uint32_t r = static_cast<std::uint32_t>(x) - static_cast<std::uint32_t>(q) * p;
    c[j] = static_cast<Word>(std::min(r, r + p));
  }
}

// p < 2^32: Horner's rule on the coefficients, in doubles. Each step holds at most 2^52 + 2^48, so
// it is exact with or without fused operations, and leaves at most p / 2 + 1.1 in size.
template <class Split, class Word, class Sum>
void subtract_by_horner(const Modulus& modulus, int limb_bits, Word* c, const Sum* sums,
                        Index plane, Index count) {
  static_assert(Split::kDivisor == 1);
  constexpr int kDegree = Split::kCoefficients.size() - 1;
  const auto word_p = static_cast<std::uint32_t>(modulus.p);
  const auto p = static_cast<double>(word_p);
  const double inverse = 1 / p;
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
      if (d < kDegree || d == 0 || std::is_same_v<Sum, double>) {
        x -= nearest(x * inverse) * p;
      }
    }
    const auto centred = static_cast<std::int32_t>(x);
    const std::uint32_t r = static_cast<std::uint32_t>(centred) + (centred < 0 ? word_p : 0);
    c[j] = static_cast<Word>(c[j] - r + (c[j] < r ? word_p : 0));
  }
}

// p > 2^32: the weighted total of the sums. Weights are at most p / 2 in size.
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

template <class Split, class Word, class Sum>
__attribute__((noinline)) void subtract_run(const Modulus& modulus, int limb_bits, Word* c,
                                            const Sum* sums, Index plane, Index count) {
  if constexpr (Split::kA.size() == 1 && sizeof(Sum) <= 4) {
    subtract_short(modulus, c, sums, count);
  } else {
    subtract_by_horner<Split>(modulus, limb_bits, c, sums, plane, count);
  }
}

// c[j] -= the value that sums[j], sums[plane + j], ... stand for, for p < 2^32. A ragged end would
// run in scalar code, so the last whole vector is done apart, on a copy.
template <class Split, class Word, class Sum>
RPM_INLINE void subtract_sums(const Modulus& modulus, int limb_bits, Word* c, const Sum* sums,
                              Index plane, Index count) {
  constexpr Index kUnit = sizeof(Word) == 4 ? 8 : 16;
  if (count < kUnit || count % kUnit < 3) {
    return subtract_run<Split>(modulus, limb_bits, c, sums, plane, count);
  }
  std::array<Word, kUnit> last;
  std::memcpy(last.data(), c + count - kUnit, sizeof last);
  subtract_run<Split>(modulus, limb_bits, last.data(), sums + count - kUnit, plane, kUnit);
  subtract_run<Split>(modulus, limb_bits, c, sums, plane, count - count % kUnit);
  std::memcpy(c + count - kUnit, last.data(), sizeof last);
}

}  // namespace
}  // namespace rpm
