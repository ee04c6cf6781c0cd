#include "kernels/blas/one_thread.hpp"

#include <pthread.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "kernels/blas/library.hpp"

namespace rpm {
namespace {

// How this BLAS is told its number of threads. BLIS uses one unless the environment asks for more,
// and Accelerate has no setting, so both are left alone.
struct Controls {
  // OpenBLAS on its own threads has one setting for the whole process.
  int (*get_global)() = nullptr;
  void (*set_global)(int) = nullptr;
  // OpenBLAS on OpenMP ignores that setting, and asks OpenMP on each call for the calling thread's.
  int (*get_openmp)() = nullptr;
  void (*set_openmp)(int) = nullptr;
  // MKL sets the calling thread's, and returns the old one.
  int (*swap_mkl)(int) = blas_function<int(int)>("MKL_Set_Num_Threads_Local");

  Controls() {
    constexpr int kOnOpenMp = 2;
    auto* const model = blas_function<int()>("openblas_get_parallel");
    if (model != nullptr && model() == kOnOpenMp) {
      get_openmp = blas_function<int()>("omp_get_max_threads");
      set_openmp = blas_function<void(int)>("omp_set_num_threads");
    }
    if (model != nullptr && (get_openmp == nullptr || set_openmp == nullptr)) {
      get_openmp = nullptr;
      get_global = blas_function<int()>("openblas_get_num_threads");
      set_global = blas_function<void(int)>("openblas_set_num_threads");
    }
  }
};

std::mutex entrance;  // held by a thread that forks, so that no other enters the BLAS meanwhile
std::mutex setting;   // guards the changes to the two variables below
std::atomic<int> callers{0};
int saved_global = 1;

// A call to the BLAS multiplies one tile, so this waits for a millisecond or so.
void before_fork() {
  entrance.lock();
  while (callers > 0) {
    std::this_thread::yield();
  }
  setting.lock();
}

void after_fork() {
  setting.unlock();
  entrance.unlock();
}

const Controls& controls() {
  static const Controls found = [] {
    pthread_atfork(before_fork, after_fork, after_fork);
    return Controls();
  }();
  return found;
}

}  // namespace

OneBlasThread::OneBlasThread() {
  const Controls& blas = controls();
  if (blas.get_openmp != nullptr) {
    saved_ = blas.get_openmp();
    blas.set_openmp(1);
  } else if (blas.swap_mkl != nullptr) {
    saved_ = blas.swap_mkl(1);
  }
  const std::lock_guard<std::mutex> entering(entrance);
  const std::lock_guard<std::mutex> guard(setting);
  if (callers++ == 0 && blas.get_global != nullptr && blas.get_global() > 1) {
    saved_global = blas.get_global();
    blas.set_global(1);
  }
}

OneBlasThread::~OneBlasThread() {
  const Controls& blas = controls();
  if (blas.get_openmp != nullptr) {
    blas.set_openmp(saved_);
  } else if (blas.swap_mkl != nullptr) {
    blas.swap_mkl(saved_);
  }
  const std::lock_guard<std::mutex> guard(setting);
  if (--callers == 0 && saved_global > 1) {
    blas.set_global(saved_global);
    saved_global = 1;
  }
}

}  // namespace rpm
