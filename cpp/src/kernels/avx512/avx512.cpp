// Plain AVX-512 (F, BW, DQ and VL): Intel from Skylake's Xeons on, AMD from Zen 4 on.
#include "kernels/avx2/groups.hpp"
#include "kernels/avx512/groups.hpp"
#include "kernels/x86/target.hpp"

#ifdef __x86_64__

#define RPM_VECTOR_BYTES 64
RPM_BEGIN_TARGET(RPM_AVX512)

#include "kernels/avx512/permuted_bits.hpp"
#include "kernels/gf2/shuffled_strips.hpp"
#include "kernels/x86/basic.hpp"

RPM_END_TARGET

const rpm::Routines* rpm::avx512_routines() {
  const bool usable = avx2_routines() != nullptr && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl");
  return usable ? &kRoutines<LongRows> : nullptr;
}

const rpm::Group* rpm::avx512_group() {
  static constexpr Group kGroup{offer_basic, &kByPermutes, &kStripsByShuffles, &kTritsByTables};
  return avx512_routines() != nullptr ? &kGroup : nullptr;
}

#else

const rpm::Routines* rpm::avx512_routines() { return nullptr; }
const rpm::Group* rpm::avx512_group() { return nullptr; }

#endif
