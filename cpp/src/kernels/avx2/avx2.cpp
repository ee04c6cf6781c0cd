// AVX2 with FMA: Intel from Haswell on, AMD from Zen on.
#include "kernels/avx2/groups.hpp"
#include "kernels/x86/target.hpp"

#ifdef __x86_64__

#define RPM_VECTOR_BYTES 32
RPM_BEGIN_TARGET(RPM_AVX2)

#include "kernels/gf2/four_russians.hpp"
#include "kernels/gf2/shuffled_strips.hpp"
#include "kernels/x86/basic.hpp"

RPM_END_TARGET

const rpm::Routines* rpm::avx2_routines() {
  const bool usable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  return usable ? &kRoutines<LongRows> : nullptr;
}

const rpm::Group* rpm::avx2_group() {
  static constexpr Group kGroup{offer_basic, &kByTables, &kStripsByShuffles, &kTritsByTables};
  return avx2_routines() != nullptr ? &kGroup : nullptr;
}

#else

const rpm::Routines* rpm::avx2_routines() { return nullptr; }
const rpm::Group* rpm::avx2_group() { return nullptr; }

#endif
