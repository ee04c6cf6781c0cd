#include "runtime/team.hpp"

#include <flint/flint.h>
#include <pthread.h>

#include <chrono>
#include <csignal>
#include <exception>

#include "runtime/floating_point.hpp"
#include "runtime/scratch.hpp"

namespace rpm {

void Team::grow_to(int workers) {
  if (workers <= size() || refused_) {
    return;
  }
  // Workers inherit a mask that blocks every signal: handlers belong to the caller's thread.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  try {
    while (size() < workers) {
      // The C library aborts if it cannot allocate a new thread's local storage. So a worker
      // starts only with room to spare, and claims that storage before anything else may.
      constexpr double kRoom = 32e6;
      require_memory(kRoom);
      threads_.emplace_back([this] { work(); });
      while (started_ < size()) {
        std::this_thread::yield();
      }
    }
  } catch (const std::exception&) {
    refused_ = true;  // the threads that did start, or the caller alone, do the work
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

Team::~Team() {
  stopping_ = true;
  signal();
  for (std::thread& thread : threads_) {
    thread.join();
  }
}

void Team::open(Job& job) {
  job_ = &job;
  signal();
}

void Team::signal() {
  ++epoch_;
  if (sleeping_ > 0) {
    const std::lock_guard<std::mutex> lock(mutex_);
    wake_.notify_all();
  }
}

void Team::wait_past(std::uint64_t epoch) {
  const auto until = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
  while (epoch_ == epoch && std::chrono::steady_clock::now() < until) {
    std::this_thread::yield();
  }
  if (epoch_ == epoch) {
    std::unique_lock<std::mutex> lock(mutex_);
    ++sleeping_;
    wake_.wait(lock, [&] { return epoch_ != epoch; });
    --sleeping_;
  }
}

void Team::work() {
  use_default_floating_point();
  Scratch::trim();
  [[maybe_unused]] const volatile int touched = std::uncaught_exceptions();
  std::uint64_t seen = epoch_;
  ++started_;
  while (true) {
    wait_past(seen);
    seen = epoch_;
    if (stopping_) {
      flint_cleanup();  // FLINT keeps spare integers and tables for each thread
      return;
    }
    ++active_;
    if (Job* job = job_) {
      job->run();
    }
    --active_;
  }
}

}  // namespace rpm
