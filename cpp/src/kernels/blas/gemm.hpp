// The matrix product of the BLAS, kept to the calling thread and from running out of memory.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm {

// Whether the address space is capped. The BLAS then needs room to spare, as it cannot survive a
// failed allocation, and gemm() throws OutOfMemory without it.
bool memory_is_capped();

// c (m x n) = a (m x k) * b (k x n), all row-major, with sizes and strides below 2^31.
void gemm(Index m, Index n, Index k, const float* a, Index a_stride, const float* b, Index b_stride,
          float* c, Index c_stride);
void gemm(Index m, Index n, Index k, const double* a, Index a_stride, const double* b,
          Index b_stride, double* c, Index c_stride);

}  // namespace rpm
