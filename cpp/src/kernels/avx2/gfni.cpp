// GFNI on 256-bit vectors: Intel from Ice Lake on, AMD from Zen 4 on.
#include "kernels/avx2/groups.hpp"
#include "kernels/x86/target.hpp"

#ifdef __x86_64__

#define RPM_VECTOR_BYTES 32
RPM_BEGIN_TARGET(RPM_AVX2)

#include "kernels/x86/affine_bits.hpp"
#include "kernels/x86/affine_strips.hpp"

RPM_END_TARGET

const rpm::Group* rpm::avx_gfni_group() {
  static constexpr Group kGroup{nullptr, &kByAffine, &kStripsByAffine};
  return avx2_routines() != nullptr && __builtin_cpu_supports("gfni") ? &kGroup : nullptr;
}

#else

const rpm::Group* rpm::avx_gfni_group() { return nullptr; }

#endif
