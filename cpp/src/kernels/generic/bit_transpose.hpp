// Transposes squares of bits. Each lane of a vector is in another square, so nothing is shuffled.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

// Three of the six rounds, on the eight lines `kStep` apart that they mix. A round exchanges the
// off-diagonal quarters of every square of 2 * half lines.
template <class Vector, int kStep>
RPM_INLINE void exchange_quarters(BitSquares& squares, Index first, Index word) {
  Vector x[8];  // NOLINT(modernize-avoid-c-arrays)
  RPM_UNROLL
  for (int i = 0; i < 8; ++i) {
    std::memcpy(&x[i], &squares.lines[first + i * kStep][word], sizeof(Vector));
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
    std::memcpy(&squares.lines[first + i * kStep][word], &x[i], sizeof(Vector));
  }
}

inline void transpose_squares(BitSquares& squares) {
  using Vector = typename VectorOf<std::uint64_t, kVectorBytes>::Type;
  for (Index word = 0; word < BitSquares::kCount; word += kVectorBytes / 8) {
    for (Index i = 0; i < 8; ++i) {
      exchange_quarters<Vector, 8>(squares, i, word);
    }
    for (Index i = 0; i < 8; ++i) {
      exchange_quarters<Vector, 1>(squares, 8 * i, word);
    }
  }
}

}  // namespace
}  // namespace rpm
