// AVX-512 with VNNI, IFMA, VBMI and GFNI: Intel from Ice Lake on, AMD from Zen 4 on.
#include "kernels/target.hpp"

#ifdef __x86_64__

RPM_BEGIN_TARGET(
    "avx2,fma,bmi,bmi2,avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,avx512ifma,avx512vbmi,gfni")

#include "kernels/avx512_kernel.hpp"

namespace rpm {
namespace {

// Assembly, for the reason given in avx2.cpp.
#define RPM_ACCUMULATES(name, code)                                            \
  template <class Vector>                                                      \
  static RPM_INLINE void name(Vector& sum, const Vector& a, const Vector& b) { \
    Vector product;                                                            \
    asm(code : "+v"(sum), "=&v"(product) : "v"(a), "v"(b));                    \
  }

struct Instructions {
  RPM_ACCUMULATES(vpdpbusd, "vpdpbusd %3, %2, %0")
  RPM_ACCUMULATES(vpdpwssd, "vpdpwssd %3, %2, %0")
  RPM_ACCUMULATES(vfmadd231pd, "vfmadd231pd %3, %2, %0")
  RPM_ACCUMULATES(vpmadd52luq, "vpmadd52luq %3, %2, %0")
  RPM_ACCUMULATES(vpmadd52huq, "vpmadd52huq %3, %2, %0")
  RPM_ACCUMULATES(vpmuldq_then_add, "vpmuldq %3, %2, %1\n\tvpaddq %1, %0, %0")
  RPM_ACCUMULATES(vgf2p8affineqb_then_xor, "vgf2p8affineqb $0, %3, %2, %1\n\tvpxorq %1, %0, %0")

  template <class Vector>
  static RPM_INLINE void vpermb(Vector& x, const Vector& order) {
    asm("vpermb %0, %1, %0" : "+v"(x) : "v"(order));
  }
};

}  // namespace
}  // namespace rpm

RPM_END_TARGET

const rpm::Kernel* rpm::avx512_kernel() {
  using Code = Avx512<Instructions>;
  static constexpr Kernel kKernel{"avx512", Code::word_products, {Code::multiply_bits}};
  const bool usable = avx2_kernel() != nullptr && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vnni") &&
                      __builtin_cpu_supports("avx512ifma") &&
                      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("gfni");
  return usable ? &kKernel : nullptr;
}

#else

const rpm::Kernel* rpm::avx512_kernel() { return nullptr; }

#endif
