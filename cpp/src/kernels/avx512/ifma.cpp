// AVX-512 with IFMA: Intel from Cannon Lake on, AMD from Zen 4 on.
#include "kernels/avx512/groups.hpp"
#include "kernels/x86/target.hpp"

#ifdef __x86_64__

#define RPM_VECTOR_BYTES 64
RPM_BEGIN_TARGET(RPM_AVX512)

#include "kernels/word/offer.hpp"
#include "kernels/word/tile.hpp"

namespace rpm {
namespace {

struct Fused52 : StepOf<std::uint64_t, std::uint64_t, std::int64_t> {
  static constexpr const char* kName = "vpmadd52";
  static constexpr double kStepCost = tuning::kFusedStepCost;
  static constexpr int kPartBits = 52;
  static constexpr double kOperandLimit = 0x1p52 - 1;

  template <int kPart, class Vector>
  static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
    if constexpr (kPart == 0) {
      asm("vpmadd52luq %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    } else {
      asm("vpmadd52huq %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    }
  }
};

}  // namespace
}  // namespace rpm

RPM_END_TARGET

const rpm::Group* rpm::avx512_ifma_group() {
  static constexpr Group kGroup{offer<std::uint64_t, Whole, Tiled<Fused52, 8, 2>>};
  return avx512_routines() != nullptr && __builtin_cpu_supports("avx512ifma") ? &kGroup : nullptr;
}

#else

const rpm::Group* rpm::avx512_ifma_group() { return nullptr; }

#endif
