// The exact product of DigitKernel.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// kRows rows by kVectors vectors of columns. Rows of a are `depth` apart.
template <Index kRows, Index kVectors>
RPM_INLINE void digit_tile(std::int64_t* c, Index c_stride, const double* a, const float* b,
                           Index depth) {
  using Vector = typename VectorOf<double, kVectorBytes>::Type;
  constexpr Index kLanes = kVectorBytes / sizeof(double);
  for (Index first = 0; first < depth; first += DigitKernel::kDeepest) {
    Vector total[kRows][kVectors] = {};
    for (Index k = first; k < std::min(first + DigitKernel::kDeepest, depth); ++k) {
      RPM_UNROLL
      for (Index v = 0; v < kVectors; ++v) {
        const Vector right =
            convert<double>(load<kLanes>(b + k * DigitKernel::kPanel + v * kLanes));
        RPM_UNROLL
        for (Index i = 0; i < kRows; ++i) {
          total[i][v] += a[i * depth + k] * right;
        }
      }
    }
    RPM_UNROLL
    for (Index t = 0; t < kRows * kVectors; ++t) {
      using Integers = typename VectorOf<std::int64_t, kVectorBytes>::Type;
      std::int64_t* const to = c + t / kVectors * c_stride + t % kVectors * kLanes;
      Integers sums;
      std::memcpy(&sums, to, sizeof sums);
      sums -= __builtin_convertvector(total[t / kVectors][t % kVectors], Integers);
      std::memcpy(to, &sums, sizeof sums);
    }
  }
}

inline void digit_submul(std::int64_t* c, Index c_stride, const double* a, const float* b,
                         Index rows, Index depth) {
  constexpr Index kLanes = kVectorBytes / sizeof(double);
  constexpr Index kRows = 4;
  constexpr Index kVectors = kVectorBytes == 64 ? 4 : 2;  // the sums take half of the registers
  constexpr Index kVectorsOfOneRow = std::min<Index>(DigitKernel::kPanel / kLanes, 8);
  Index i = 0;
  for (; i + kRows <= rows; i += kRows) {
    for (Index j = 0; j < DigitKernel::kPanel; j += kVectors * kLanes) {
      digit_tile<kRows, kVectors>(c + i * c_stride + j, c_stride, a + i * depth, b + j, depth);
    }
  }
  for (; i < rows; ++i) {
    for (Index j = 0; j < DigitKernel::kPanel; j += kVectorsOfOneRow * kLanes) {
      digit_tile<1, kVectorsOfOneRow>(c + i * c_stride + j, 0, a + i * depth, b + j, depth);
    }
  }
}

}  // namespace
}  // namespace rpm
