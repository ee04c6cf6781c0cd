// Products one row at a time, straight from storage: the work of the base cases.
#pragma once

#include "kernels/blocks/real_residues.hpp"
#include "kernels/word/dot_products.hpp"
#include "kernels/word/pack.hpp"

namespace rpm {
namespace {

// Calls combine(row of c, its width, its factors, their rows of b), at most `depth` rows at a time.
// Rows that are shorter than a vector are left to dot products.
template <class Word, int kLanes, class Combine>
RPM_INLINE void for_each_combination(const Modulus& modulus, Window c, Window a, Window b,
                                     Index depth, const Combine& combine) {
  if (c.cols < kLanes) {
    return dot_products<Word, true>(modulus, c, a, b);
  }
  for (Index i = 0; i < c.rows; ++i) {
    for (Index k = 0; k < a.cols; k += depth) {
      combine(c.at<Word>(i), a.at<Word>(i) + k, b.row_range(k, std::min(depth, a.cols - k)));
    }
  }
}

// Sums of multiples of rows in floating point, for p < 2^32. Each term is a limb of a centred entry
// of a times an entry of b.
template <class Word, class Real, std::size_t kLimbs>
struct RealRows {
  using Residues = RealResidues<Word, Real, kLimbs>;
  static constexpr int kLanes = Residues::kLanes;
  // The overflow bound. For bytes, 128 terms below 2^15 in floats. In doubles, 128 terms of 2^31
  // for 16-bit words; 32 of 2^47 below 2^24; and above, 32 of a limb of 2^15 times an entry of
  // 2^31.
  static constexpr Index kDepth = sizeof(Word) < 4 ? 128 : 32;

  static void run(const Modulus& modulus, Window c, Window a, Window b) {
    const Residues f(modulus);
    const auto p = static_cast<Word>(modulus.p);
    for_each_combination<Word, kLanes>(
        modulus, c, a, b, kDepth, [=](Word* to, const Word* from, Window rows) {
          std::array<std::array<Real, kLimbs>, kDepth> factors;
          for (Index k = 0; k < rows.rows; ++k) {
            const auto limbs = limbs_of<Real, kLimbs>(from[k], p, Residues::kLimbBits);
            std::copy(limbs.begin(), limbs.end(), factors[k].begin());
          }
          update_row<kLanes, std::int32_t>(to, rows.cols, [&](Index j, const auto& old) {
            // Even and odd rows have sums of their own, so that no addition waits for the last.
            Lanes<Real> sums[2][kLimbs] = {{f.from_words(old)}};
            const auto add = [&](Index k, Lanes<Real> * sum) __attribute__((always_inline)) {
              const Lanes<Real> x = f.read(rows.at<Word>(k) + j);
              RPM_UNROLL
              for (std::size_t t = 0; t < kLimbs; ++t) {
                sum[t] -= factors[k][t] * x;
              }
            };
            Index k = rows.rows % 2;
            if (k == 1) {
              add(0, sums[1]);
            }
            for (; k < rows.rows; k += 2) {
              add(k, sums[0]);
              add(k + 1, sums[1]);
            }
            RPM_UNROLL
            for (std::size_t t = 0; t < kLimbs; ++t) {
              sums[0][t] += sums[1][t];
            }
            return f.to_words(f.reduced(f.joined(sums[0])));
          });
        });
  }

  static constexpr LineProduct kProduct{run, kLimbs* tuning::kLineVectorCost / kLanes,
                                        kLimbs* tuning::kLineReduceCost / kLanes};
};

#if RPM_HAS_FMA_AND_LOOKUP
// The same for p < 16, in bytes: a multiple of a row is looked up by a shuffle, and so is the
// residue of each half of a sum.
struct TableRows {
  using Byte = std::uint8_t;
  // Row f < p of a prime's tables is -f x, row 14 is x and row 15 is 16 x, all modulo p.
  using Tables = std::array<std::array<Byte, kVectorBytes>, 16>;

  static constexpr Tables tables_of(int p) {
    Tables tables{};
    for (int t = 0; t < 16 * kVectorBytes; ++t) {
      const int row = t / kVectorBytes;
      const int factor = row < 14 ? p - row % p : row == 14 ? 1 : 16;
      tables[row][t % kVectorBytes] = static_cast<Byte>(factor * (t % 16) % p);
    }
    return tables;
  }

  template <int kLanes>
  static RPM_INLINE void run_on(const Modulus& modulus, Window c, Window a, Window b) {
    alignas(64) static constexpr std::array<Tables, 6> kTables = {
        tables_of(3), tables_of(5), tables_of(7), Tables{}, tables_of(11), tables_of(13)};
    const auto p = static_cast<Byte>(modulus.p);
    const auto table = [&tables = kTables[p / 2 - 1]](Index row) __attribute__((always_inline)) {
      return load<kLanes>(tables[row].data());
    };
    // The overflow bound: c and that many terms, each at most p - 1, fit a byte.
    const Index depth = 255U / (p - 1U) - 1;
    for_each_combination<Byte, kLanes>(
        modulus, c, a, b, depth, [&](Byte* to, const Byte* from, Window rows) {
          update_row<kLanes, Byte>(to, rows.cols, [&](Index j, Lanes<Byte, kLanes> sum) {
            for (Index k = 0; k < rows.rows; ++k) {
              sum += lookup(table(from[k]), load<kLanes>(rows.at<Byte>(k) + j));
            }
            sum = lookup(table(14), sum & 15) + lookup(table(15), sum >> 4);
            return least(sum, sum - p);
          });
        });
  }

  static void run(const Modulus& modulus, Window c, Window a, Window b) {
    c.cols < kVectorBytes ? run_on<16>(modulus, c, a, b) : run_on<kVectorBytes>(modulus, c, a, b);
  }

  static constexpr LineProduct kProduct{run, tuning::kLineLookupCost / kVectorBytes,
                                        tuning::kLineReduceCost / kVectorBytes};
};
#endif

template <class Word, bool kByRows>
constexpr LineProduct kDots{dot_products<Word, kByRows>,
                            sizeof(Word) < 4 ? tuning::kShortDotCost : tuning::kLongDotCost,
                            tuning::kDotReduceCost};

}  // namespace
}  // namespace rpm
