// NEON's dot products of bytes: Apple's chips, and most others from ARMv8.2 on.
#include "kernels/neon/groups.hpp"
#include "kernels/simd/target.hpp"

#ifdef __aarch64__

#ifdef __linux__
#include <sys/auxv.h>
#endif

#define RPM_VECTOR_BYTES 16

#include "kernels/word/offer.hpp"
#include "kernels/word/tile.hpp"

namespace rpm {
namespace {

struct ByteDots : StepOf<std::int8_t, std::int8_t, std::int32_t> {
  static constexpr const char* kName = "sdot";
  static constexpr double kStepCost = tuning::kFusedStepCost;

  template <int, class Vector>
  static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
    // Only the assembler is told of the instruction, so that the compiler uses it nowhere else.
    asm(".arch armv8.2-a+dotprod\n\tsdot %0.4s, %1.16b, %2.16b" : "+w"(sum) : "w"(a), "w"(b));
  }
};

void offer_all(WordProducts& products) {
  offer<std::uint8_t, Whole, Tiled<ByteDots, 6, 4>>(products);
  offer<std::uint16_t, Karatsuba2, Tiled<ByteDots, 6, 4>>(products);
  offer<std::uint16_t, Karatsuba3, Tiled<ByteDots, 6, 4>>(products);
}

}  // namespace
}  // namespace rpm

const rpm::Group* rpm::neon_dot_group() {
  static constexpr Group kGroup{offer_all};
#if defined(__linux__)
  const bool usable = (getauxval(AT_HWCAP) & HWCAP_ASIMDDP) != 0;
#elif defined(__APPLE__)
  const bool usable = true;
#else
  const bool usable = false;
#endif
  return usable ? &kGroup : nullptr;
}

#else

const rpm::Group* rpm::neon_dot_group() { return nullptr; }

#endif
