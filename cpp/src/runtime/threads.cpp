// How many threads a call may use.
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "rpm/runtime.hpp"
#include "runtime/system_limits.hpp"

namespace rpm {
namespace {

std::atomic<int> chosen_threads{0};

// 0 if the variable is unset or no positive count. OpenMP's may be a list: the first entry counts.
long count_in(const char* variable) {
  const char* text = std::getenv(variable);
  if (text == nullptr) {
    return 0;
  }
  char* end = nullptr;
  const long count = std::strtol(text, &end, 10);
  return *end == '\0' || *end == ',' ? std::max(count, 0L) : 0;
}

long usable_cpus() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return CPU_COUNT(&allowed);
  }
#endif
  return std::thread::hardware_concurrency();
}

long default_threads() {
  for (const char* variable : {"SAGE_RPM_NUM_THREADS", "OMP_NUM_THREADS"}) {
    if (const long count = count_in(variable)) {
      return count;
    }
  }
  return std::lround(std::min(static_cast<double>(usable_cpus()), std::ceil(cpu_quota())));
}

}  // namespace

int num_threads() {
  int count = chosen_threads;
  if (count == 0) {
    const int fallback = static_cast<int>(std::clamp<long>(default_threads(), 1, kMaxThreads));
    return chosen_threads.compare_exchange_strong(count, fallback) ? fallback : count;
  }
  return count;
}

void set_num_threads(int count) {
  if (count < 1 || count > kMaxThreads) {
    throw std::invalid_argument("the number of threads must be between 1 and " +
                                std::to_string(kMaxThreads) + ", not " + std::to_string(count));
  }
  chosen_threads = count;
}

}  // namespace rpm
