// The matrix product of the BLAS, kept to the calling thread and from running out of memory.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm {

// c (m x n) = a (m x k) * b (k x n), all row-major, with sizes and strides below 2^31. The BLAS
// cannot survive a failed allocation, so if memory_is_capped() it throws OutOfMemory unless there
// is room to spare.
void gemm(Index m, Index n, Index k, const float* a, Index a_stride, const float* b, Index b_stride,
          float* c, Index c_stride);
void gemm(Index m, Index n, Index k, const double* a, Index a_stride, const double* b,
          Index b_stride, double* c, Index c_stride);

}  // namespace rpm
