// Products of bytes modulo any p from 5 to 251, in three instructions for four terms a lane.
//
// vpmaddubsw adds two products in 16 bits, where they may not fit. So each pair (x, y) of a row of
// a is written as s * (x', y') modulo p, with all of |x'|, |y'| and |x' + y'| at most p / 2. Then
// x' * b + y' * b' is at most p^2 / 2 < 2^15 in size, and vpmaddwd, which widens it, applies s.
//
// Of any centred pair, its double or its triple has such a sum. For if x + y > p / 2, the doubles
// have opposite signs unless both x and y exceed p / 4. Their sum is then 2 (x + y - p), and that
// of the triples is 3 (x + y) - 2 p: the first will do from x + y = 3 p / 4 on, the second below.
// Starting from a sixth of the pair, s is 6, 3 or 2.
//
// The overflow bound: 1024 terms come to at most 1536 p^2, which is below 2^27 and 2^19 p.
#pragma once

#include "kernels/word/tile.hpp"

namespace rpm {
namespace {

// Four entries of a take eight bytes: their x' and y', and the two s.
struct ScaledPairs : StepOf<std::int16_t, std::uint8_t, std::int32_t> {
  static constexpr const char* kName = "vpmaddubsw+vpmaddwd";
  static constexpr double kStepCost =
      kVectorBytes == 64 ? tuning::kWideThreeStepsCost : tuning::kThreeStepsCost;
  static constexpr bool kHasScales = true;

  template <class Vector>
  static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& scales, const Vector& b) {
    Vector pairs;
    asm("vpmaddubsw %2, %1, %0" : "=v"(pairs) : "v"(b), "v"(a));
    asm("vpmaddwd %1, %0, %0" : "+v"(pairs) : "v"(scales));
    asm("vpaddd %1, %0, %0" : "+v"(sum) : "v"(pairs));
  }

  // A Plan::pack_a, for a multiple of four residues.
  static void pack_a(const Plan& plan, Packed to, const void* from, Index count) {
    constexpr Index kLanes = kVectorBytes / 2;
    using Shorts = Lanes<std::int16_t>;
    using Unsigned = Lanes<std::uint16_t>;
    const auto p = static_cast<std::uint32_t>(plan.modulus.p);
    const std::uint32_t sixth = p % 6 == 5 ? (p + 1) / 6 : p - p / 6;
    std::array<std::uint16_t, 3> ratios{};
    for (std::uint32_t k = 1; k <= 3; ++k) {
      ratios[k - 1] = static_cast<std::uint16_t>(((k * sixth << 16) + p / 2) / p);
    }
    const Shorts prime = Shorts{} + static_cast<std::int16_t>(p);
    // k x / 6, centred. Its ratio to p is found to within 126 / 2^16, which is less than 1 / (2 p).
    const auto times = [&](const Unsigned& x, int k) __attribute__((always_inline)) {
      Shorts y = bits_as<Shorts>(x * ratios[k - 1]) >> 1;
      asm("vpmulhrsw %1, %0, %0" : "+v"(y) : "v"(prime));
      return y;
    };
    const auto fits = [&](const Shorts& x) __attribute__((always_inline)) {
      const auto pairs = bits_as<Lanes<std::uint32_t>>(x);
      const Shorts sum = x + bits_as<Shorts>(pairs << 16 | pairs >> 16);
      return (sum < 0 ? -sum : sum) <= prime >> 1;
    };
    // The low bytes of four lanes, then the high bytes of the first and the third, widened.
    Lanes<std::uint64_t> order{};
    for (Index w = 0; w < kVectorBytes / 8; ++w) {
      order[w] = 0x8005800106040200 + w % 2 * 0x0008000808080808;
    }
    const auto pack = [&](const Lanes<std::uint8_t, kLanes>& bytes) __attribute__((always_inline)) {
      Unsigned x;
      asm("vpmovzxbw %1, %0" : "=v"(x) : "v"(bytes));
      const Shorts once = times(x, 1);
      const Shorts twice = times(x, 2);
      const Shorts best = fits(once)    ? (once & 255) | 6 << 8
                          : fits(twice) ? (twice & 255) | 3 << 8
                                        : (times(x, 3) & 255) | 2 << 8;
      return lookup(bits_as<Lanes<std::uint64_t>>(best), order);
    };
    const auto* const residues = static_cast<const std::uint8_t*>(from);
    Index j = 0;
    for (; j + kLanes <= count; j += kLanes) {
      const auto packed = pack(load<kLanes>(residues + j));
      std::memcpy(to.data + 2 * j, &packed, sizeof packed);
    }
    if (j < count) {
      Lanes<std::uint8_t, kLanes> bytes{};
      std::memcpy(&bytes, residues + j, count - j);
      const auto packed = pack(bytes);
      std::memcpy(to.data + 2 * j, &packed, 2 * (count - j));
    }
  }
};

}  // namespace
}  // namespace rpm
