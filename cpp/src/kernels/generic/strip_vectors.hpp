// What the code on strips does with vectors of bytes.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

#if RPM_HAS_FMA_AND_LOOKUP
struct StripVectors {
  using Vector = Lanes<std::uint8_t>;
  using Square = Vector[16];  // in each 16 bytes of the vectors
  static constexpr Index kParts = kVectorBytes / 16;

  static RPM_INLINE Vector& vector_at(BitStrip& strip, Index top) {
    return *reinterpret_cast<Vector*>(&strip.bytes[top]);
  }

  // The same 16 bytes all along a vector.
  static RPM_INLINE Vector repeated(const unsigned char* from) {
#if RPM_VECTOR_BYTES == 16
    return load<16>(from);
#else
    Vector x;
    const auto& source = *reinterpret_cast<const unsigned char(*)[16]>(from);
#if RPM_VECTOR_BYTES == 32
    asm("vbroadcasti128 %1, %0" : "=v"(x) : "m"(source));
#else
    asm("vbroadcasti32x4 %1, %0" : "=v"(x) : "m"(source));
#endif
    return x;
#endif
  }

  // Four rounds of interleaving.
  static RPM_INLINE void transpose(Square& x) {
    RPM_UNROLL
    for (Index round = 0; round < 4; ++round) {
      Square y;
      RPM_UNROLL
      for (Index i = 0; i < 8; ++i) {
#ifdef __aarch64__
        asm("zip1 %0.16b, %1.16b, %2.16b" : "=w"(y[2 * i]) : "w"(x[i]), "w"(x[i + 8]));
        asm("zip2 %0.16b, %1.16b, %2.16b" : "=w"(y[2 * i + 1]) : "w"(x[i]), "w"(x[i + 8]));
#else
        asm("vpunpcklbw %2, %1, %0" : "=v"(y[2 * i]) : "v"(x[i]), "v"(x[i + 8]));
        asm("vpunpckhbw %2, %1, %0" : "=v"(y[2 * i + 1]) : "v"(x[i]), "v"(x[i + 8]));
#endif
      }
      RPM_UNROLL
      for (Index i = 0; i < 16; ++i) {
        x[i] = y[i];
      }
    }
  }
};
#endif

}  // namespace
}  // namespace rpm
