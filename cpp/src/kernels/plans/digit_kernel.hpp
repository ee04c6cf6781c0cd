// Products over the integers, for p-adic lifting.
#pragma once

#include <cstdint>

#include "rpm/runtime.hpp"

namespace rpm {

// Exact products of integers of at most 2^22 in size, which are the digits of the lifting. They
// are summed in doubles: kDeepest terms of 2^44 make 2^52.
struct DigitKernel {
  static constexpr Index kLargestDigit = Index{1} << 22;
  static constexpr Index kDeepest = 256;
  static constexpr Index kPanel = 32;
  // c (rows x kPanel) -= a (rows x depth) * b (depth x kPanel, contiguous), at any depth.
  void (*submul)(std::int64_t* c, Index c_stride, const double* a, const float* b, Index rows,
                 Index depth);
};

}  // namespace rpm
