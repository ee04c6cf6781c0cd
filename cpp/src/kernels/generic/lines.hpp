// Products one row or column at a time, straight from storage: the work of the base cases.
#pragma once

#include "kernels/generic/pack.hpp"
#include "kernels/generic/reduce.hpp"
#include "kernels/generic/row_sums.hpp"

namespace rpm {
namespace {

// Sums of multiples of rows, for p < 2^32. Each term is a limb of a times an entry of b.
template <class Word, class Split, class Sum>
class RowCombination {
 public:
  // Bytes: 1024 terms below 2^16. Else an entry is at most p or 2^31 in size, and a limb p / 2, or
  // 2^15 for Halves, which serves from 2^24 on: 32 terms of 2^47, or 64 of 2^46.
  static constexpr Index kDepth = sizeof(Word) < 4 ? 1024 : Split::kA.size() == 1 ? 32 : 64;
  static constexpr int kLimbBits = 16;

  static void run(const Modulus& modulus, Window c, Window a, Window b) {
    for (Index i = 0; i < c.rows; ++i) {
      for (Index k = 0; k < a.cols; k += kDepth) {
        const Index depth = std::min(kDepth, a.cols - k);
        for (Index j = 0; j < c.cols; j += kWidth) {
          const Index width = std::min(kWidth, c.cols - j);
          combine_rows(modulus, c.at<Word>(i) + j, a.at<Word>(i) + k, b.sub(k, j, depth, width));
        }
      }
    }
  }

 private:
  static constexpr Index kWidth = 512;
  static constexpr std::size_t kLimbs = Split::kA.size();
  static constexpr int kAtOnce = 4;
  // Products of bytes are taken in 16 bits, where vectors have twice the lanes.
  using Factor = std::conditional_t<sizeof(Word) == 1, std::uint16_t, Sum>;
  using Factors = std::array<std::array<Factor, kLimbs>, kAtOnce>;

  static RPM_INLINE Factor entry(Word x, Word p) {
    return static_cast<Factor>(kLimbs == 1 ? static_cast<std::int32_t>(x)
                                           : std::int32_t{centre(x, p)});
  }

  template <bool kFirst, int kCount>
  static RPM_INLINE void add_columns(Sum* sums, const Factors& factors, const Word* rows,
                                     Index step, Word p, Index width) {
    RPM_INDEPENDENT
    for (Index j = 0; j < width; ++j) {
      RPM_UNROLL
      for (std::size_t t = 0; t < kLimbs; ++t) {
        Sum sum = kFirst ? -Sum{} : sums[t * kWidth + j];
        RPM_UNROLL
        for (int q = 0; q < kCount; ++q) {
          sum += static_cast<Factor>(factors[q][t] * entry(rows[q * step + j], p));
        }
        sums[t * kWidth + j] = sum;
      }
    }
  }

  // Adds the first kCount rows of b. The sums of the last unit follow those before it.
  template <bool kFirst, int kCount>
  static RPM_INLINE void add_rows(Sum* sums, const Word* a, Window b, Word p) {
    Factors factors{};
    RPM_UNROLL
    for (int q = 0; q < kCount; ++q) {
      const auto limbs = limbs_of<Factor, kLimbs>(a[q], p, kLimbBits);
      std::copy(limbs.begin(), limbs.end(), factors[q].begin());
    }
    const Index step = b.stride / Index{sizeof(Word)};
    const Index before = before_last_unit<Word>(b.cols);
    add_columns<kFirst, kCount>(sums, factors, b.at<Word>(0), step, p, before);
    if (before < b.cols) {
      add_columns<kFirst, kCount>(sums + before, factors, b.at<Word>(0) + b.cols - kUnit<Word>,
                                  step, p, kUnit<Word>);
    }
  }

  static void combine_rows(const Modulus& modulus, Word* c, const Word* a, Window b) {
    const auto p = static_cast<Word>(modulus.p);
    alignas(64) std::array<Sum, kLimbs * kWidth> sums;
    alignas(64) std::array<Word, kWidth> residues;
    Index k = b.rows % 2 == 1 ? 1 : 2;
    k == 1 ? add_rows<true, 1>(sums.data(), a, b, p) : add_rows<true, 2>(sums.data(), a, b, p);
    if ((b.rows - k) % kAtOnce != 0) {
      add_rows<false, 2>(sums.data(), a + k, b.from(k, 0), p);
      k += 2;
    }
    for (; k < b.rows; k += kAtOnce) {
      add_rows<false, kAtOnce>(sums.data(), a + k, b.from(k, 0), p);
    }
    const Index before = before_last_unit<Word>(b.cols);
    reduce<Split>(modulus, kLimbBits, residues.data(), sums.data(), kWidth,
                  before < b.cols ? before + kUnit<Word> : before);
    subtract_row(modulus.p, c, residues.data(), residues.data() + before, b.cols);
  }
};

// Dot products with one fixed vector.
template <class Word>
class Dot {
 public:
  // Below 2^32 a term is at most 2^48, so 256 of them leave room for the other half's residue times
  // 2^16. Above, the sum has a third word, which no depth fills.
  static constexpr Index kDepth = 256;

  Dot(const Modulus& modulus, const Word* fixed, Index step, Index depth)
      : modulus_(modulus), depth_(depth) {
    const std::uint64_t scale = sizeof(Word) == 8 ? modulus.mul(modulus.radix, modulus.radix) : 1;
    for (Index k = 0; k < depth; ++k) {
      fixed_[k] = sizeof(Word) == 8 ? modulus.mul(fixed[k * step], scale) : fixed[k * step];
    }
  }

  RPM_INLINE void subtract_from(Word& c, const Word* other, Index step) const {
    c = static_cast<Word>(modulus_.sub(c, dot(other, step)));
  }

 private:
  RPM_INLINE std::uint64_t dot(const Word* other, Index step) const {
    if constexpr (sizeof(Word) == 8) {
      Uint128 sum = 0;
      std::uint64_t top = 0;
      for (Index k = 0; k < depth_; ++k) {
        top += __builtin_add_overflow(sum, Uint128{fixed_[k]} * other[k * step], &sum);
      }
      // Two Montgomery steps, for which `fixed_` was scaled by 2^128.
      const std::uint64_t clears_low = static_cast<std::uint64_t>(sum) * modulus_.word_inverse;
      const auto upper = static_cast<Int128>(Uint128{top} << 64 | sum >> 64);
      return modulus_.unscale(upper - high_product(clears_low, modulus_.p));
    } else {
      std::uint64_t low = 0;
      std::uint64_t high = 0;
      for (Index k = 0; k < depth_; ++k) {
        const std::uint32_t factor = fixed_[k];
        low += std::uint64_t{factor & 0xffff} * other[k * step];
        high += std::uint64_t{factor >> 16} * other[k * step];
      }
      return modulus_.reduce(sizeof(Word) == 4 ? low + (modulus_.reduce(high) << 16) : low);
    }
  }

  Modulus modulus_;
  Index depth_;
  std::array<Word, kDepth> fixed_;
};

template <class Word, bool kByRows>
void dot_products(const Modulus& modulus, Window c, Window a, Window b) {
  const Index b_step = b.stride / Index{sizeof(Word)};
  for (Index k = 0; k < a.cols; k += Dot<Word>::kDepth) {
    const Index depth = std::min(Dot<Word>::kDepth, a.cols - k);
    for (Index line = 0; line < (kByRows ? c.rows : c.cols); ++line) {
      if constexpr (kByRows) {
        const Dot<Word> dot(modulus, a.at<Word>(line) + k, 1, depth);
        for (Index j = 0; j < c.cols; ++j) {
          dot.subtract_from(c.at<Word>(line)[j], b.at<Word>(k) + j, b_step);
        }
      } else {
        const Dot<Word> dot(modulus, b.at<Word>(k) + line, b_step, depth);
        for (Index i = 0; i < c.rows; ++i) {
          dot.subtract_from(c.at<Word>(i)[line], a.at<Word>(i) + k, 1);
        }
      }
    }
  }
}

template <class Word>
WordProducts lines_of(const Modulus& modulus, LineProduct by_rows, double dot_cost) {
  return {modulus,
          by_rows,
          {dot_products<Word, false>, dot_cost, 4},
          row_sum<Word, true>,
          row_sum<Word, false>};
}

// Everything but the plans.
inline WordProducts line_products(const Modulus& modulus) {
  using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;
  const uint64_t p = modulus.p;
  if (is_word_of<uint8_t>(p)) {
    return lines_of<uint8_t>(modulus, {RowCombination<uint8_t, Whole, int>::run, 0.08, 0.3}, 0.4);
  }
  if (is_word_of<uint16_t>(p)) {
    return lines_of<uint16_t>(modulus, {RowCombination<uint16_t, Whole, double>::run, 0.18, 0.5},
                              0.4);
  }
  if (p < uint64_t{1} << 24) {
    return lines_of<uint32_t>(modulus, {RowCombination<uint32_t, Whole, double>::run, 0.15, 0.5},
                              0.6);
  }
  if (is_word_of<uint32_t>(p)) {
    return lines_of<uint32_t>(modulus, {RowCombination<uint32_t, Halves, double>::run, 0.3, 0.9},
                              0.6);
  }
  return lines_of<uint64_t>(modulus, {dot_products<uint64_t, true>, 0.8, 4}, 0.8);
}

}  // namespace
}  // namespace rpm
