// What a file for AVX2 or AVX-512 includes first: simd/target.hpp, and the macros for x86.
#pragma once

#include "kernels/simd/target.hpp"

#define RPM_INSTRUCTIONS "kernels/x86/instructions.hpp"

#define RPM_AVX2 "avx2,fma,bmi,bmi2"
#define RPM_AVX512 RPM_AVX2 ",avx512f,avx512bw,avx512dq,avx512vl"

// The members of a step (word/tile.hpp) that is one instruction, or a product and then a sum.
// They are written as assembly because compilers, given intrinsics, copy or spill the sums. The
// compiler then need not be told of the optional instructions either, and so never uses one by
// itself.
#define RPM_FUSED_STEP(instruction)                                           \
  template <int, class Vector>                                                \
  static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) { \
    asm(instruction " %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));              \
  }
#define RPM_TWO_STEPS(multiply, accumulate)                                   \
  template <int, class Vector>                                                \
  static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) { \
    Vector product;                                                           \
    asm(multiply " %2, %1, %0" : "=v"(product) : "v"(a), "v"(b));             \
    asm(accumulate " %1, %0, %0" : "+v"(sum) : "v"(product));                 \
  }
