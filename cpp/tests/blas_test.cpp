// The BLAS stays on the threads that call it, and gets its own setting back.
#include <dlfcn.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <thread>
#include <vector>

#include "kernels/blas/gemm.hpp"

namespace {

using rpm::Index;

// A thread that multiplies for as long as this object lives.
class Multiplier {
 public:
  Multiplier() = default;
  ~Multiplier() {
    finished_ = true;
    thread_.join();
  }
  Multiplier(const Multiplier&) = delete;
  Multiplier& operator=(const Multiplier&) = delete;

  void wait_for_products(Index count) const {
    for (const Index seen = products_; products_ < seen + count;) {
      std::this_thread::yield();
    }
  }

 private:
  void run() {
    constexpr Index kSide = 300;
    const std::vector<double> a(kSide * kSide, 1);
    std::vector<double> c(a.size());
    for (; !finished_; ++products_) {
      rpm::gemm(kSide, kSide, kSide, a.data(), kSide, a.data(), kSide, c.data(), kSide);
    }
  }

  std::atomic<bool> finished_{false};
  std::atomic<Index> products_{0};
  std::thread thread_{[this] { run(); }};
};

Index threads_of_this_process() {
  const std::filesystem::directory_iterator tasks("/proc/self/task");
  return std::distance(begin(tasks), end(tasks));
}

// OpenMP keeps a team for as long as the thread that started it lives. `make test-blas` runs this
// on an OpenMP build of OpenBLAS.
TEST(Blas, StartsNoTeamsOfItsOwn) {
  if (!std::filesystem::exists("/proc/self/task")) {
    GTEST_SKIP() << "it reads /proc";
  }
  const Multiplier first;
  first.wait_for_products(1);
  const Index before = threads_of_this_process();
  const Multiplier second;
  second.wait_for_products(20);
  EXPECT_EQ(threads_of_this_process(), before + 1);
}

TEST(Blas, AChildForkedDuringAProductKeepsTheSetting) {
  const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_num_threads"));
  const auto set = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
  if (get == nullptr || set == nullptr) {
    GTEST_SKIP() << "it asks OpenBLAS";
  }
  const int before = get();
  set(2);
  const int wanted = get();
  for (int round = 0; round < 10; ++round) {
    const Multiplier other;
    other.wait_for_products(1);
    std::this_thread::sleep_for(std::chrono::microseconds(100));  // into the next product
    const pid_t child = fork();
    if (child == 0) {
      _exit(get() == wanted ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
  }
  EXPECT_EQ(get(), wanted);
  set(before);
}

}  // namespace
