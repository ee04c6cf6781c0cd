// What the code on strips does with vectors of bytes.
#pragma once

#include "kernels/simd/vectors.hpp"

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

  // Four rounds of interleaving.
  static RPM_INLINE void transpose(Square& x) {
    RPM_UNROLL
    for (Index round = 0; round < 4; ++round) {
      Square y;
      RPM_UNROLL
      for (Index i = 0; i < 8; ++i) {
        Instructions::interleave(x[i], x[i + 8], &y[2 * i]);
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
