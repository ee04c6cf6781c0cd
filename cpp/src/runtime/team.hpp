// The worker threads of one call.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

namespace rpm {

// Work that any number of threads may join, each by calling run(), which does not throw.
class Job {
 public:
  virtual void run() = 0;

 protected:
  ~Job() = default;
};

// Loops follow each other within microseconds, so an idle worker spins a little before it sleeps.
class Team {
 public:
  Team() = default;
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  // Starts workers until there are that many, or the system refuses one. No job may be open.
  void grow_to(int workers);
  [[nodiscard]] int size() const { return static_cast<int>(threads_.size()); }

  // Lets workers join `job` until close(). It must live until idle() holds after that.
  void open(Job& job);
  void close() { job_ = nullptr; }
  [[nodiscard]] bool idle() const { return active_ == 0; }

 private:
  void work();
  void wait_past(std::uint64_t epoch);
  void signal();

  std::atomic<Job*> job_{nullptr};
  std::atomic<std::uint64_t> epoch_{0};
  std::atomic<int> active_{0};
  std::atomic<int> started_{0};
  std::atomic<int> sleeping_{0};
  std::atomic<bool> stopping_{false};
  bool refused_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<std::thread> threads_;
};

}  // namespace rpm
