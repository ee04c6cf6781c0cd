#include "kernels/blas/gemm.hpp"

#include "kernels/blas/library.hpp"
#include "kernels/blas/one_thread.hpp"
#include "runtime/scratch.hpp"

namespace rpm {
namespace {

constexpr int kRowMajor = 101;
constexpr int kNoTranspose = 111;

// OpenBLAS maps a 128 MB buffer for each thread that is in it at once, and hangs or exits if it
// cannot. The margin covers what the other threads may allocate meanwhile.
void require_buffers() {
  constexpr double kPerThread = 160e6;
  if (memory_is_capped()) {
    require_memory(kPerThread * num_threads());
  }
}

template <class Routine, class Real>
void call(Routine routine, Index m, Index n, Index k, const Real* a, Index a_stride, const Real* b,
          Index b_stride, Real* c, Index c_stride) {
  require_buffers();
  const OneBlasThread one_thread;
  routine(kRowMajor, kNoTranspose, kNoTranspose, static_cast<int>(m), static_cast<int>(n),
          static_cast<int>(k), 1, a, static_cast<int>(a_stride), b, static_cast<int>(b_stride), 0,
          c, static_cast<int>(c_stride));
}

}  // namespace

void gemm(Index m, Index n, Index k, const float* a, Index a_stride, const float* b, Index b_stride,
          float* c, Index c_stride) {
  call(cblas_sgemm, m, n, k, a, a_stride, b, b_stride, c, c_stride);
}

void gemm(Index m, Index n, Index k, const double* a, Index a_stride, const double* b,
          Index b_stride, double* c, Index c_stride) {
  call(cblas_dgemm, m, n, k, a, a_stride, b, b_stride, c, c_stride);
}

}  // namespace rpm
