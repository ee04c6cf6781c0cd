// AVX-VNNI: Intel from Alder Lake on, AMD from Zen 5 on.
#include "kernels/avx2/groups.hpp"
#include "kernels/x86/target.hpp"

// Older compilers come with assemblers that do not know these instructions.
#if defined(__x86_64__) && (__GNUC__ >= 11 || __clang_major__ >= 13)

#include <cpuid.h>

#define RPM_VECTOR_BYTES 32
RPM_BEGIN_TARGET(RPM_AVX2)

#include "kernels/x86/word_plans.hpp"

RPM_END_TARGET

const rpm::Group* rpm::avx_vnni_group() {
  static constexpr Group kGroup{offer_vnni<>};
  // Not every compiler has a name for it: it is bit 4 of EAX in leaf 7, subleaf 1.
  std::array<unsigned, 4> answer{};
  auto& [eax, ebx, ecx, edx] = answer;
  const bool has_leaf = __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && eax >= 1;
  const bool usable =
      has_leaf && __get_cpuid_count(7, 1, &eax, &ebx, &ecx, &edx) != 0 && (eax & 16) != 0;
  return usable && avx2_routines() != nullptr ? &kGroup : nullptr;
}

#else

const rpm::Group* rpm::avx_vnni_group() { return nullptr; }

#endif
