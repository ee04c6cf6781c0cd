#include "kernels/openblas.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <mutex>

// Systems disagree on where OpenBLAS's header lives, and on whether <cblas.h> is that header.
extern "C" {
void cblas_sgemm(int order, int transpose_a, int transpose_b, int m, int n, int k, float alpha,
                 const float* a, int lda, const float* b, int ldb, float beta, float* c, int ldc);
void cblas_dgemm(int order, int transpose_a, int transpose_b, int m, int n, int k, double alpha,
                 const double* a, int lda, const double* b, int ldb, double beta, double* c,
                 int ldc);
char* openblas_get_config();
int openblas_get_num_threads();
void openblas_set_num_threads(int count);
}

namespace rpm {
namespace {

constexpr int kRowMajor = 101;
constexpr int kNoTranspose = 111;

// The core shares work between threads itself, so OpenBLAS has one thread while any of ours is in
// it. Its own setting, which is global, is put back when the last leaves.
class OneBlasThread {
 public:
  OneBlasThread() {
    static std::once_flag once;
    std::call_once(once, [] { pthread_atfork(lock, unlock, forget_callers); });
    const std::lock_guard<std::mutex> guard(mutex_);
    if (callers_++ == 0 && openblas_get_num_threads() > 1) {
      saved_ = openblas_get_num_threads();
      openblas_set_num_threads(1);
    }
  }

  ~OneBlasThread() {
    const std::lock_guard<std::mutex> guard(mutex_);
    if (--callers_ == 0 && saved_ > 1) {
      openblas_set_num_threads(saved_);
      saved_ = 1;
    }
  }

  OneBlasThread(const OneBlasThread&) = delete;
  OneBlasThread& operator=(const OneBlasThread&) = delete;

 private:
  static void lock() { mutex_.lock(); }
  static void unlock() { mutex_.unlock(); }
  static void forget_callers() {
    callers_ = 0;
    unlock();
  }

  static inline std::mutex mutex_;
  static inline int callers_ = 0;
  static inline int saved_ = 1;
};

bool is_capped(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

// OpenBLAS maps a 128 MB buffer for each thread that is in it at once, and hangs or exits if it
// cannot. The margin covers what the other threads may allocate meanwhile.
void require_buffers() {
  constexpr double kPerThread = 160e6;
  if (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)) {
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

std::string blas_release() { return openblas_get_config(); }

}  // namespace rpm
