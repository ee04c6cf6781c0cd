// From sums of products back to residues, which are subtracted from a row of c.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// The largest size of a sum that the reductions below accept.
template <class Sum>
constexpr double sum_limit() {
  if constexpr (std::is_same_v<Sum, std::int16_t>) {
    return 0x1p15 - 1;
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

// Adding this rounds a number of size at most 2^22, or 2^51, to an integer in the low bits.
template <class Real>
constexpr Real kRounder = std::is_same_v<Real, float> ? 0x1.8p23 : 0x1.8p52;

// x minus the nearest multiple of p. It is exact, with or without fused operations, if that
// multiple is below 2^24 or 2^53, and leaves at most p / 2 + 2.1 in size.
template <class Vector, class Real>
RPM_INLINE Vector centred(const Vector& x, Real p, Real inverse) {
  return x - ((x * inverse + kRounder<Real>)-kRounder<Real>)*p;
}

// The residue from 0 to p - 1 of a number that is less than p and 2^31 in size.
template <class Vector>
RPM_INLINE auto residue_of(const Vector& x, std::uint32_t p) {
  const auto whole = convert<std::int32_t>(x);
  return convert<std::uint32_t>(whole) + (convert<std::uint32_t>(whole >> 31) & p);
}

// The same for two vectors of doubles, in one.
RPM_INLINE Lanes<std::uint32_t> residues_of(const Lanes<double>& x, const Lanes<double>& y,
                                            std::uint32_t p) {
  const auto whole = low_halves(x + kRounder<double>, y + kRounder<double>);
  return bits_as<Lanes<std::int32_t>>(whole) < 0 ? whole + p : whole;
}

// Residues in lanes of 32 bits, as signed numbers, whatever the size of p.
template <class Vector>
RPM_INLINE Vector signed_residue(const Vector& x, std::uint32_t p) {
  return convert<std::int32_t>(convert<std::uint32_t>(x) - (convert<std::uint32_t>(x >> 31) & p));
}

// update_row(), for a row that may be shorter than a vector. `step` may read past its end.
template <int kLanes, class Lane, class Word, class Step>
RPM_INLINE void update_any_row(Word* c, Index count, const Step& step) {
  std::array<Word, kLanes> spare;
  const bool is_short = count < kLanes;
  if (is_short) {
    spare = {};
    std::memcpy(spare.data(), c, count * sizeof(Word));
  }
  update_row<kLanes, Lane>(is_short ? spare.data() : c, is_short ? kLanes : count, step);
  if (is_short) {
    std::memcpy(c, spare.data(), count * sizeof(Word));
  }
}

// A sum within 32 bits, less a multiple of p < 2^15. It has at most 1024 terms of at most 1.5 p^2,
// so the quotient is below min(1536 p, 2^31 / p) < 2^21, and three roundings to float move it by
// less than 1/2. The remainder is then less than p in size.
RPM_INLINE Lanes<std::uint32_t> short_remainder(const Lanes<std::int32_t>& x, std::uint32_t p,
                                                float inverse) {
  using Unsigned = Lanes<std::uint32_t>;
  const auto quotient = bits_as<Unsigned>(convert<float>(x) * inverse + kRounder<float>);
  return bits_as<Unsigned>(x) - (quotient - bits_as<std::uint32_t>(kRounder<float>)) * p;
}

// subtract_short() on a row of at least a vector of bytes. An instruction set defines it if it has
// Instructions::kSubtractsBytes.
template <class Sum>
RPM_INLINE void subtract_bytes(const Modulus& modulus, std::uint8_t* c, const Sum* sums,
                               Index count);

// One sum an entry, as for short_remainder().
template <class Word, class Sum>
RPM_INLINE void subtract_short(const Modulus& modulus, Word* c, const Sum* sums, Index count) {
  if constexpr (sizeof(Word) == 1 && Instructions::kSubtractsBytes) {
    if (count >= kVectorBytes) {
      return subtract_bytes(modulus, c, sums, count);
    }
  }
  constexpr int kLanes = kVectorBytes / 4;
  const auto p = static_cast<std::uint32_t>(modulus.p);
  const auto inverse = static_cast<float>(modulus.real_inverse);
  update_any_row<kLanes, std::int32_t>(c, count, [=](Index j, const auto& old) {
    auto r = bits_as<Lanes<std::uint32_t>>(old) -
             short_remainder(load_widened<kLanes>(sums + j), p, inverse);
    r = least(r, r + p);
    return least(r, r - p);
  });
}

// p < 2^32: Horner's rule on the coefficients, in doubles. Each step holds at most 2^52 + 2^49.
template <class Split, class Word, class Sum>
RPM_INLINE void subtract_by_horner(const Plan& plan, Word* c, const Sum* sums, Index plane,
                                   Index count) {
  static_assert(Split::kDivisor == 1);
  constexpr int kLanes = kVectorBytes / 8;
  constexpr int kDegree = Split::kCoefficients.size() - 1;
  constexpr bool kReducesFirst = std::is_same_v<Sum, double>;  // else a sum is as small as p may be
  static_assert(kDegree > 0 || kReducesFirst);
  const auto word_p = static_cast<std::uint32_t>(plan.modulus.p);
  const auto p = static_cast<double>(word_p);
  const double inverse = plan.modulus.real_inverse;
  const auto radix = static_cast<double>(Index{1} << plan.limb_bits);
  const auto total = [=](Index j) __attribute__((always_inline)) {
    Lanes<double> x{};
    RPM_UNROLL
    for (int d = kDegree; d >= 0; --d) {
      Lanes<double> coefficient = -Lanes<double>{};  // the one start that a compiler may drop
      RPM_UNROLL
      for (int t = 0; t < static_cast<int>(Split::kA.size()); ++t) {
        if (const double factor = Split::kCoefficients[d][t]; factor != 0) {
          coefficient += factor * convert<double>(load<kLanes>(sums + t * plane + j));
        }
      }
      x = d == kDegree ? coefficient : x * radix + coefficient;
      if (d < kDegree || kReducesFirst) {
        x = centred(x, p, inverse);
      }
    }
    return x;
  };
  update_any_row<2 * kLanes, std::int32_t>(c, count, [=](Index j, const auto& words) {
    const auto old = bits_as<Lanes<std::uint32_t>>(words);
    const auto x = residues_of(total(j), total(j + kLanes), word_p);
    return old < x ? old - x + word_p : old - x;
  });
}

// The integer to which kRounder was added, modulo 2^64.
RPM_INLINE Lanes<std::uint64_t> rounded_word(const Lanes<double>& x) {
  return bits_as<Lanes<std::uint64_t>>(x) - bits_as<std::uint64_t>(kRounder<double>);
}

// The residue x less a signed remainder, which is less than p < 2^63 in size.
RPM_INLINE Lanes<std::uint64_t> less_remainder(const Lanes<std::uint64_t>& x,
                                               const Lanes<std::uint64_t>& remainder,
                                               std::uint64_t p) {
  const auto residue = [p](const Lanes<std::uint64_t>& y) __attribute__((always_inline)) {
    return bits_as<Lanes<std::int64_t>>(y) < 0 ? y + p : y;
  };
  return residue(x - residue(remainder));
}

// Whether sums modulo p > 2^32 are reduced by subtract_by_ratios(), not subtract_by_weights().
template <class Sum>
constexpr bool reduces_by_ratios(std::uint64_t p) {
  return RPM_HAS_FMA_AND_LOOKUP && std::is_same_v<Sum, double> && p >> 63 == 0;
}

// 2^32 < p < 2^63, in vectors: the weighted total of the sums is taken modulo 2^64, and its
// quotient by p in floating point. Each sum is at most 2^52 and each ratio 1/2, so their product is
// rounded to an integer exactly, and a fused operation gives what that leaves. The quotient is then
// off by less than 1/2 + 2^-40, so the remainder is less than p in size.
template <int kSums>
RPM_INLINE void subtract_by_ratios(const Plan& plan, std::uint64_t* c, const double* sums,
                                   Index plane, Index count) {
  constexpr int kLanes = kVectorBytes / 8;
  using Words = Lanes<std::uint64_t>;
  const std::uint64_t p = plan.modulus.p;
  const auto weights = plan.weights;
  const auto ratios = plan.ratios;
  const auto errors = plan.ratio_errors;
  update_any_row<kLanes, std::uint64_t>(c, count, [&](Index j, const Words& old) {
    Words total{};
    Words quotient{};
    Lanes<double> fraction{};
    RPM_UNROLL
    for (int t = 0; t < kSums; ++t) {
      const Lanes<double> sum = load<kLanes>(sums + t * plane + j);
      const Lanes<double> rounded = sum * ratios[t] + kRounder<double>;
      Lanes<double> rest = kRounder<double> - rounded;
      fused_add(rest, sum, ratios[t] + Lanes<double>{});
      fraction += rest + sum * errors[t];
      quotient += rounded_word(rounded);
      Words exact;
      if constexpr (!Instructions::kConvertsToLongs) {
        const Lanes<double> half = sum * 0.5 + kRounder<double>;
        exact = 2 * rounded_word(half) +
                rounded_word(sum - 2 * (half - kRounder<double>)+kRounder<double>);
      } else {
        exact = bits_as<Words>(convert<std::int64_t>(sum));
      }
      total += exact * static_cast<std::uint64_t>(weights[t]);
    }
    quotient += rounded_word(fraction + kRounder<double>);
    return less_remainder(old, total - quotient * p, p);
  });
}

// p > 2^32, an entry at a time. Weights are at most p / 2 in size.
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

// c[j] -= the residue that sums[j], sums[plane + j], ... stand for.
template <class Split, int kSums, class Word, class Sum>
RPM_INLINE void subtract_sums(const Plan& plan, Word* c, const Sum* sums, Index plane,
                              Index count) {
  if constexpr (sizeof(Word) == 8) {
    if constexpr (reduces_by_ratios<Sum>(0)) {
      if (reduces_by_ratios<Sum>(plan.modulus.p)) {
        return subtract_by_ratios<kSums>(plan, c, sums, plane, count);
      }
    }
    subtract_by_weights<kSums>(plan, c, sums, plane, count);
  } else if constexpr (kSums == 1 && sizeof(Sum) <= 4) {
    subtract_short(plan.modulus, c, sums, count);
  } else {
    subtract_by_horner<Split>(plan, c, sums, plane, count);
  }
}

}  // namespace
}  // namespace rpm
