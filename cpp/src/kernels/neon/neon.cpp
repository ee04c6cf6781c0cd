// NEON, which every 64-bit ARM has. Its routines are the plain ones, compiled for it.
#include "kernels/neon/groups.hpp"
#include "kernels/plain/groups.hpp"
#include "kernels/simd/target.hpp"

#ifdef __aarch64__

#define RPM_VECTOR_BYTES 16

#include "kernels/gf2/shuffled_strips.hpp"
#include "kernels/word/offer.hpp"
#include "kernels/word/tile.hpp"

namespace rpm {
namespace {

template <class Real>
struct Reals : StepOf<Real, Real, Real> {
  static constexpr const char* kName = sizeof(Real) == 4 ? "fmla.4s" : "fmla.2d";
  static constexpr double kStepCost = tuning::kFusedStepCost;

  template <int, class Vector>
  static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
    if constexpr (sizeof(Real) == 4) {
      asm("fmla %0.4s, %1.4s, %2.4s" : "+w"(sum) : "w"(a), "w"(b));
    } else {
      fused_add(sum, a, b);
    }
  }
};

// 24 sums, 4 vectors of b and 1 of a, in 32 registers.
template <class Real>
using Tile = Tiled<Reals<Real>, 6, 4>;

void offer_all(WordProducts& products) {
  offer<std::uint8_t, Whole, Tile<float>>(products);
  offer<std::uint16_t, Whole, Tile<double>>(products);
  offer<std::uint32_t, Whole, Tile<double>>(products);
  offer<std::uint32_t, Halves, Tile<double>>(products);
  offer<std::uint64_t, Karatsuba2, Tile<double>>(products);
  offer<std::uint64_t, ThreeModuli, Tile<double>>(products);
  offer<std::uint64_t, Toom3, Tile<double>>(products);
}

}  // namespace
}  // namespace rpm

const rpm::Routines* rpm::neon_routines() { return plain_routines(); }

const rpm::Group* rpm::neon_group() {
  static constexpr Group kGroup{offer_all, nullptr, &kStripsByShuffles};
  return &kGroup;
}

#else

const rpm::Routines* rpm::neon_routines() { return nullptr; }
const rpm::Group* rpm::neon_group() { return nullptr; }

#endif
