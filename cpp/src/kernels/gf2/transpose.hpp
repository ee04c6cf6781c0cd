// Transposes squares of bits. Each lane of a vector is in another square, so nothing is shuffled.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// Three of the six rounds, on the eight lines `kStep` apart that they mix. A round exchanges the
// off-diagonal quarters of every square of 2 * half lines.
template <class Vector, int kStep>
RPM_INLINE void exchange_quarters(unsigned char* to, Index to_stride, const unsigned char* from,
                                  Index from_stride) {
  Vector x[8];
  RPM_UNROLL
  for (int i = 0; i < 8; ++i) {
    std::memcpy(&x[i], from + i * kStep * from_stride, sizeof(Vector));
  }
  RPM_UNROLL
  for (int round = 0; round < 3; ++round) {
    const int gap = 1 << round;
    const int half = gap * kStep;
    const std::uint64_t mask = ~std::uint64_t{0} / ((std::uint64_t{1} << half) + 1);
    RPM_UNROLL
    for (int i = 0; i < 8; ++i) {
      if ((i & gap) == 0) {
        const Vector differ = (x[i] >> half ^ x[i + gap]) & mask;
        x[i] ^= differ << half;
        x[i + gap] ^= differ;
      }
    }
  }
  RPM_UNROLL
  for (int i = 0; i < 8; ++i) {
    std::memcpy(to + i * kStep * to_stride, &x[i], sizeof(Vector));
  }
}

inline void transpose_squares(void* to, Index to_stride, const void* from, Index from_stride) {
  using Vector = Lanes<std::uint64_t>;
  Vector halfway[64];
  auto* const lines = reinterpret_cast<unsigned char*>(halfway);
  for (Index j = 0; j < 8 * BitSquares::kCount; j += kVectorBytes) {
    for (Index i = 0; i < 8; ++i) {
      exchange_quarters<Vector, 8>(lines + i * kVectorBytes, kVectorBytes,
                                   static_cast<const unsigned char*>(from) + i * from_stride + j,
                                   from_stride);
    }
    for (Index i = 0; i < 64; i += 8) {
      exchange_quarters<Vector, 1>(static_cast<unsigned char*>(to) + i * to_stride + j, to_stride,
                                   lines + i * kVectorBytes, kVectorBytes);
    }
  }
}

}  // namespace
}  // namespace rpm
