// Sums of multiples of rows for 2^32 < p < 2^63, in vectors of 64-bit integers.
#pragma once

#include "kernels/word/lines.hpp"

namespace rpm {
namespace {

// An entry of b is cut in halves, which a factor f meets as f and as 2^32 f modulo p. Each of those
// two is cut in three limbs of s <= 21 bits, and each limb has a sum of its own.
struct LongRows {
  using Words = Lanes<std::uint64_t>;
  static constexpr int kLanes = kVectorBytes / 8;
  static constexpr int kLimbs = 3;
  // The overflow bound: a sum has 64 terms, and so is below 2^(s + 38). Its top 52 bits give the
  // quotient of the total by p, which is below 2^38, to within 2^-10.
  static constexpr Index kDepth = 32;

  // The low 32 bits of each lane, times those of the other's.
  static RPM_INLINE Words low_product(const Words& x, const Words& y) {
    Words z;
    asm("vpmuludq %2, %1, %0" : "=v"(z) : "v"(x), "v"(y));
    return z;
  }

  static void run(const Modulus& modulus, Window c, Window a, Window b) {
    const std::uint64_t p = modulus.p;
    const int bits = (66 - __builtin_clzll(p)) / kLimbs;
    const int dropped = std::max(bits - 14, 0);
    const auto radix = static_cast<double>(Index{1} << bits);
    const double ratio = modulus.real_inverse * static_cast<double>(Index{1} << dropped);
    const std::uint64_t shift = modulus.mul(modulus.radix, std::uint64_t{1} << 32);
    for_each_combination<std::uint64_t, kLanes>(
        modulus, c, a, b, kDepth, [&](std::uint64_t* to, const std::uint64_t* from, Window rows) {
          std::array<std::array<std::uint64_t, 2 * kLimbs>, kDepth> factors;
          for (Index k = 0; k < rows.rows; ++k) {
            const std::uint64_t shifted = modulus.unscale(Uint128{from[k]} * shift);
            RPM_UNROLL
            for (int t = 0; t < 2 * kLimbs; ++t) {
              factors[k][t] = (t % 2 == 0 ? from[k] : shifted) >> t / 2 * bits & low_bits(bits);
            }
          }
          update_row<kLanes, std::uint64_t>(to, rows.cols, [&](Index j, const Words& old) {
            Words sums[kLimbs] = {};
            for (Index k = 0; k < rows.rows; ++k) {
              const Words x = load<kLanes>(rows.at<std::uint64_t>(k) + j);
              RPM_UNROLL
              for (int t = 0; t < 2 * kLimbs; ++t) {
                sums[t / 2] += low_product(t % 2 == 0 ? x : x >> 32, Words{} + factors[k][t]);
              }
            }
            Words total{};
            Lanes<double> top{};
            RPM_UNROLL
            for (int t = kLimbs - 1; t >= 0; --t) {
              total = (total << bits) + sums[t];
              const Words mantissa = sums[t] >> dropped | bits_as<std::uint64_t>(0x1p52);
              top = top * radix + (bits_as<Lanes<double>>(mantissa) - 0x1p52);
            }
            return less_remainder(old, total - rounded_word(top * ratio + kRounder<double>) * p, p);
          });
        });
  }

  static constexpr LineProduct kProduct{run, 4 * tuning::kLineVectorCost / kLanes,
                                        2 * tuning::kLineReduceCost / kLanes};
};

}  // namespace
}  // namespace rpm
