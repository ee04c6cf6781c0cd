// Residues modulo p < 2^32 as integers in floating point.
#pragma once

#include "kernels/word/reduce.hpp"

namespace rpm {
namespace {

// With two limbs, one factor of each product is cut into halves of at most 2^15 in size, and each
// half has a sum of its own. Functions take a copy of this object, which stays in registers where
// stores of bytes cannot reach it.
template <class Word, class Real, int kLimbs>
class RealResidues {
 public:
  using Vector = Lanes<Real>;
  static constexpr Index kLanes = kVectorBytes / sizeof(Real);
  static constexpr int kLimbBits = 16;

  explicit RealResidues(const Modulus& modulus)
      : p_(static_cast<Real>(modulus.p)),
        inverse_(static_cast<Real>(modulus.real_inverse)),
        word_p_(static_cast<std::uint32_t>(modulus.p)) {}

  // From residues in lanes of 32 bits. Each result is less than p and at most 2^31 in size.
  template <class Words>
  RPM_INLINE Vector from_words(const Words& words) const {
    return convert<Real>(kLimbs == 1 ? words : signed_residue(words, word_p_));
  }
  RPM_INLINE Vector read(const Word* from) const { return from_words(load_widened<kLanes>(from)); }
  // For a reduced x.
  [[nodiscard]] RPM_INLINE auto to_words(const Vector& x) const { return residue_of(x, word_p_); }
  RPM_INLINE void write(Word* to, const Vector& x) const {
    Instructions::store_narrowed(to, to_words(x));
  }

  [[nodiscard]] RPM_INLINE Vector reduced(const Vector& x) const {
    return centred(x, p_, inverse_);
  }

  // One sum for each limb, as one number that may need reducing.
  RPM_INLINE Vector joined(const Vector* sums) const {
    return kLimbs == 1 ? sums[0] : sums[0] + reduced(sums[kLimbs - 1]) * kRadix;
  }

  static RPM_INLINE void split(Vector* limbs, const Vector& x) {
    limbs[0] = x;
    if constexpr (kLimbs == 2) {
      limbs[1] = (x * (1 / kRadix) + kRounder<Real>)-kRounder<Real>;
      limbs[0] -= limbs[1] * kRadix;
    }
  }

  // The reduced product of two numbers that are reduced, or as read() gives them.
  [[nodiscard]] RPM_INLINE Vector product(const Vector& x, const Vector& y) const {
    Vector limbs[kLimbs];
    split(limbs, x);
    for (Vector& limb : limbs) {
      limb *= y;
    }
    return reduced(joined(limbs));
  }

 private:
  static constexpr Real kRadix = 1 << kLimbBits;

  Real p_;
  Real inverse_;
  std::uint32_t word_p_;
};

}  // namespace
}  // namespace rpm
