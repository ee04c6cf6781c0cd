// NEON's instructions, as simd/lanes.hpp describes them.
#pragma once

#include "kernels/simd/lanes.hpp"

#define RPM_HAS_FMA_AND_LOOKUP 1

namespace rpm {
namespace {

struct Instructions : PlainInstructions {
  using Bytes = Lanes<std::uint8_t>;

  static RPM_INLINE void fused_add(Lanes<double>& sum, const Lanes<double>& a,
                                   const Lanes<double>& b) {
    asm("fmla %0.2d, %1.2d, %2.2d" : "+w"(sum) : "w"(a), "w"(b));
  }

  template <class Vector>
  static RPM_INLINE Vector lookup(const Vector& table, const Vector& x) {
    Vector y;
    asm("tbl %0.16b, {%1.16b}, %2.16b" : "=w"(y) : "w"(table), "w"(x));
    return y;
  }

  static RPM_INLINE void interleave(const Bytes& x, const Bytes& y, Bytes* to) {
    asm("zip1 %0.16b, %1.16b, %2.16b" : "=w"(to[0]) : "w"(x), "w"(y));
    asm("zip2 %0.16b, %1.16b, %2.16b" : "=w"(to[1]) : "w"(x), "w"(y));
  }

  static RPM_INLINE Bytes repeated(const unsigned char* from) { return load<16>(from); }
  static RPM_INLINE Bytes read_parts(const unsigned char* from, Index /*stride*/) {
    return load<16>(from);
  }
  static RPM_INLINE void write_parts(unsigned char* to, Index /*stride*/, const Bytes& x) {
    std::memcpy(to, &x, 16);
  }
};

}  // namespace
}  // namespace rpm
