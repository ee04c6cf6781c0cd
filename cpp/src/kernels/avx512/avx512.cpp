// AVX-512 with VNNI, IFMA, VBMI and GFNI: Intel from Ice Lake on, AMD from Zen 4 on.
#include "kernels/target.hpp"

#ifdef __x86_64__

RPM_BEGIN_TARGET(
    "avx2,fma,bmi,bmi2,avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,avx512ifma,avx512vbmi,gfni")

#include "kernels/avx512/avx512_kernel.hpp"

namespace rpm {
namespace {

// Assembly, for the reason given in avx2.cpp.
#define RPM_INSTRUCTION(name) \
  template <class Vector>     \
  static RPM_INLINE void name(Vector& sum, const Vector& a, const Vector& b)

#define RPM_FUSED(name) \
  RPM_INSTRUCTION(name) { asm(#name " %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b)); }

struct Instructions {
  RPM_FUSED(vpdpbusd)
  RPM_FUSED(vpdpwssd)
  RPM_FUSED(vfmadd231pd)
  RPM_FUSED(vpmadd52luq)
  RPM_FUSED(vpmadd52huq)

  RPM_INSTRUCTION(vpmuldq_then_add) {
    Vector product;
    asm("vpmuldq %2, %1, %0" : "=v"(product) : "v"(a), "v"(b));
    sum += product;
  }

  RPM_INSTRUCTION(vgf2p8affineqb_then_xor) {
    Vector product;
    asm("vgf2p8affineqb $0, %2, %1, %0" : "=v"(product) : "v"(a), "v"(b));
    sum ^= product;
  }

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
  static constexpr Kernel kKernel{"avx512",
                                  Code::word_products,
                                  {Code::multiply_bits, transpose_squares<64>},
                                  {digit_submul<64>}};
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
