// Threads, interruption, memory and settings.
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <thread>

#include "oracle.hpp"
#include "rpm/operations.hpp"
#include "runtime/session.hpp"

namespace {

using oracle::Dense;
using rpm::Index;

// Of lower rank than its size, and large enough for workers to start.
Dense large_matrix(std::uint64_t p) {
  oracle::Random random(p);
  const Index n = p == 2 ? 2200 : p >> 32 == 0 ? 800 : 400;
  Dense a = oracle::random_matrix(random, p, n, n + 30);
  for (Index i = 0; i < n; ++i) {
    std::fill_n(&a(i, 0), i % 5 == 0 ? a.cols : random() % (n / 2), 0);
  }
  return a;
}

TEST(Threads, EveryCountGivesTheSameFactors) {
  const rpm::Options tile{rpm::Search::kProduct, {}, {}, rpm::Algorithm::kTile};
  for (const std::uint64_t p : {2ULL, 131071ULL, 2305843009213693951ULL}) {
    const Dense a = large_matrix(p);
    const oracle::Setting serial(rpm::kernel(), 1);
    const oracle::Factors by_slabs = oracle::run_core(a);
    const oracle::Factors by_tiles = oracle::run_core(a, tile);
    int threads = 2;
    for (const std::string& kernel : rpm::kernels()) {
      const oracle::Setting shared(kernel, threads++);
      EXPECT_TRUE(oracle::run_core(a) == by_slabs) << kernel << " " << p;
      EXPECT_TRUE(oracle::run_core(a, tile) == by_tiles) << kernel << " " << p;
    }
  }
}

TEST(Threads, ALargeLoopIsSharedAndASmallOneIsNot) {
  const oracle::Setting setting(rpm::kernel(), 2);
  const rpm::Session session;
  const std::thread::id caller = std::this_thread::get_id();
  rpm::parallel_for(100, 1e4, [&](Index) { EXPECT_EQ(std::this_thread::get_id(), caller); });
  // Each task waits for the other, which one thread alone would do for good.
  std::atomic<int> arrived{0};
  rpm::parallel_for(2, 1e9, [&](Index) {
    for (++arrived; arrived < 2;) {
      std::this_thread::yield();
    }
  });
  EXPECT_EQ(arrived, 2);
}

TEST(Threads, AnExceptionInATaskReachesTheCaller) {
  const oracle::Setting setting(rpm::kernel(), 3);
  const rpm::Session session;
  const auto failing = [](Index i) {
    if (i % 50 == 49) {
      throw rpm::OutOfMemory(1);
    }
  };
  EXPECT_THROW(rpm::parallel_for(1000, 1e9, failing), rpm::OutOfMemory);
  std::atomic<Index> total{0};
  rpm::parallel_for(1000, 1e9, [&](Index i) { total += i; });
  EXPECT_EQ(total, 499500);
}

TEST(Threads, AWorkerHasFlintFreeWhatItKeptForIt) {
  static std::atomic<int> cleanups;
  cleanups = 0;
  const oracle::Setting setting(rpm::kernel(), 2);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> arrived{0};
  {
    const rpm::Session session;
    rpm::parallel_for(2, 1e9, [&](Index) {
      if (std::this_thread::get_id() != caller) {
        flint_register_cleanup_function([] { ++cleanups; });
      }
      for (++arrived; arrived < 2;) {
        std::this_thread::yield();
      }
    });
  }
  EXPECT_EQ(cleanups, 1);
}

TEST(Threads, CallersRunSideBySide) {
  const Dense a = large_matrix(131071);
  const oracle::Factors expected = oracle::run_core(a);
  const oracle::Setting setting("blas", 2);
  std::thread other([&] { EXPECT_TRUE(oracle::run_core(a) == expected); });
  EXPECT_TRUE(oracle::run_core(a) == expected);
  other.join();
}

TEST(Threads, AMonitorStopsTheCallAndItsWorkers) {
  const oracle::Setting setting(rpm::kernel(), 3);
  const rpm::Monitor monitor([](void*, double) { return false; }, nullptr);
  const rpm::Session session;
  const auto endless = [](Index) {
    while (true) {
      rpm::checkpoint(1e3);
    }
  };
  EXPECT_THROW(rpm::parallel_for(1000, 1e12, endless), rpm::Interrupted);
}

TEST(Monitor, InterruptsAnEliminationAndTheNextIsRight) {
  oracle::Random random(9);
  const Dense a = oracle::random_matrix(random, 2305843009213693951, 1200, 1200);
  double progress = -1;
  {
    const auto stop = [](void* seen, double share) {
      *static_cast<double*>(seen) = share;
      return false;
    };
    const rpm::Monitor monitor(stop, &progress);
    EXPECT_THROW(oracle::run_core(a, {rpm::Search::kRow}), rpm::Interrupted);
  }
  EXPECT_TRUE(0 <= progress && progress < 1) << progress;
  const Dense next = oracle::planted(random, a.p, 60, 60, 30).first;
  EXPECT_TRUE(oracle::run_core(next) == oracle::eliminate(next));
}

TEST(Fork, AChildComputesWithWorkersOfItsOwn) {
  const Dense a = large_matrix(131071);
  for (const std::string& kernel : rpm::kernels()) {
    const oracle::Setting setting(kernel, 2);
    const oracle::Factors expected = oracle::run_core(a);
    const pid_t child = fork();
    if (child == 0) {
      _exit(oracle::run_core(a) == expected ? 0 : 1);
    }
    int status = -1;
    ASSERT_EQ(waitpid(child, &status, 0), child);
    EXPECT_EQ(status, 0) << kernel;
  }
}

TEST(Memory, WorkTooLargeIsRefusedWithItsSize) {
  const rpm::FieldPtr field = rpm::prime_field(65521);
  try {
    const rpm::Matrix a(field, Index{1} << 30, Index{1} << 20);
    FAIL();
  } catch (const rpm::OutOfMemory& error) {
    EXPECT_STREQ(error.what(), "not enough memory: 2.25 PB needed");
  }
  EXPECT_THROW(rpm::Matrix(field, INT64_MAX, INT64_MAX), rpm::OutOfMemory);
  rpm::Matrix no_columns(field, Index{1} << 60, 0);
  EXPECT_THROW(rpm::pluq(no_columns), rpm::OutOfMemory);
}

TEST(Settings, BadValuesAreRefusedAndChangeNothing) {
  const oracle::Setting setting("blas", 3);
  EXPECT_THROW(rpm::set_kernel("abacus"), std::invalid_argument);
  EXPECT_THROW(rpm::set_num_threads(0), std::invalid_argument);
  EXPECT_THROW(rpm::set_num_threads(rpm::kMaxThreads + 1), std::invalid_argument);
  EXPECT_EQ(rpm::kernel(), "blas");
  EXPECT_EQ(rpm::num_threads(), 3);
}

}  // namespace
