// AVX-512 with VNNI: Intel from Cascade Lake on, AMD from Zen 4 on.
#include "kernels/avx512/groups.hpp"
#include "kernels/x86/target.hpp"

#ifdef __x86_64__

#define RPM_VECTOR_BYTES 64
RPM_BEGIN_TARGET(RPM_AVX512)

#include "kernels/x86/word_plans.hpp"

RPM_END_TARGET

const rpm::Group* rpm::avx512_vnni_group() {
  static constexpr Group kGroup{offer_vnni<>};
  return avx512_routines() != nullptr && __builtin_cpu_supports("avx512vnni") ? &kGroup : nullptr;
}

#else

const rpm::Group* rpm::avx512_vnni_group() { return nullptr; }

#endif
