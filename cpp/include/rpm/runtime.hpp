// Kernels, threads, memory limits and interruption.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <new>
#include <string>
#include <vector>

namespace rpm {

// Every size, index and stride is 64-bit.
using Index = std::int64_t;

// The versions of this library, of FLINT and of the BLAS it runs on.
std::string version();
std::string flint_release();
std::string blas_release();

// The kernels that this CPU can run, best first. The last is always "blas".
std::vector<std::string> kernels();
// The kernel in use: that of set_kernel(), else SAGE_RPM_KERNEL, else the best. A name that is not
// one of kernels() is a std::invalid_argument that lists them.
std::string kernel();
void set_kernel(const std::string& name);

// Where a warning goes, on any thread; null is standard error. The only one so far says that a plan
// gave a wrong product when it was checked, and has been dropped.
using WarningHandler = void (*)(const char* message);
void set_warning_handler(WarningHandler handler);
void warn(const std::string& message);

// The most threads that one call uses: that of set_num_threads(), else SAGE_RPM_NUM_THREADS, else
// OMP_NUM_THREADS, else the CPUs that the process may use and has a quota for. No thread outlives a
// call.
inline constexpr int kMaxThreads = 1024;
int num_threads();
void set_num_threads(int count);  // std::invalid_argument outside 1..kMaxThreads

// An allocation that failed or was refused. what() gives the size.
class OutOfMemory : public std::bad_alloc {
 public:
  explicit OutOfMemory(double bytes);
  [[nodiscard]] const char* what() const noexcept override { return message_.data(); }

 private:
  std::array<char, 96> message_{};
};

// Throws OutOfMemory unless `bytes` more fit in the machine, the container and the address space.
// Call it ahead of a library that aborts when an allocation fails.
void require_memory(double bytes);

// Uninitialized memory for `count` objects of that size, checked in the same way.
void* allocate_array(std::size_t count, std::size_t size);
void release_array(void* data, std::size_t bytes);

// Thrown out of a call that a Monitor stopped. Matrices being written hold no meaningful value.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "rpm: interrupted"; }
};

// While a Monitor lives, long calls made by its thread invoke `callback` on that thread about every
// 20 ms. `progress` is the share done of an elimination, or negative in any other call. Returning
// false stops the call and its workers with Interrupted.
class Monitor {
 public:
  using Callback = bool (*)(void* context, double progress);

  Monitor(Callback callback, void* context);
  ~Monitor();
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;

  [[nodiscard]] bool proceed(double progress) const { return callback_(context_, progress); }

 private:
  Callback callback_;
  void* context_;
  const Monitor* outer_;
};

}  // namespace rpm
