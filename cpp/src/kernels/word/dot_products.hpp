// Products an entry at a time, straight from storage.
#pragma once

#include "kernels/simd/target.hpp"

namespace rpm {
namespace {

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

}  // namespace
}  // namespace rpm
