// What one call into the core shares: its workers, and the polling of its Monitor.
#pragma once

#include <algorithm>
#include <memory>

#include "rpm/runtime.hpp"
#include "runtime/floating_point.hpp"
#include "tuning/runtime.hpp"

namespace rpm {

// Every public function that computes opens one, which sets the rounding mode. A nested Session
// does nothing more. Workers are started by the first loop that is long enough to repay them, and
// are joined when the Session ends, so a fork finds none.
class Session {
 public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // How many loops this thread has shared with workers since its outermost Session began.
  [[nodiscard]] static Index shared_loops();

 private:
  DefaultFloatingPoint floating_point_;
  bool outermost_;
};

// While one lives, its thread shares no loop with others.
class Alone {
 public:
  Alone();
  ~Alone();
  Alone(const Alone&) = delete;
  Alone& operator=(const Alone&) = delete;
};

// A `cost` is a rough estimate of running time, in nanoseconds. It decides how often the Monitor is
// polled and whether a loop is shared between threads, and never affects a result.

// Notes that work of that cost was done, and throws Interrupted if the call is to stop. It is cheap
// enough for once a row; no stretch of work between two of them may pass about 20 ms.
void checkpoint(double cost);

// Sets the share done that the Monitor is told of.
void report_progress(double share);

// How many threads a loop of that total cost would get: 1 if it is small or inside another.
int threads_for(double cost);

namespace detail {
using Task = void (*)(const void* body, Index index);
void run_tasks(Index count, double cost, Task task, const void* body);
}  // namespace detail

// Calls body(0), ..., body(count - 1), in any order and on any threads, with a checkpoint after
// each. `cost` is that of the whole loop. The first exception is rethrown once all have stopped.
template <class Body>
void parallel_for(Index count, double cost, const Body& body) {
  detail::run_tasks(
      count, cost, [](const void* f, Index i) { (*static_cast<const Body*>(f))(i); }, &body);
}

// Calls body(first, size) on ranges that cover [0, count), each item costing `item_cost`.
template <class Body>
void parallel_ranges(Index count, double item_cost, const Body& body) {
  const double cost = item_cost * static_cast<double>(count);
  if (cost <= tuning::kRangeCost) {
    body(Index{0}, count);
    checkpoint(cost);
    return;
  }
  const Index step = static_cast<Index>(tuning::kRangeCost / item_cost) + 1;
  parallel_for((count + step - 1) / step, cost,
               [&](Index i) { body(i * step, std::min(step, count - i * step)); });
}

// Calls body(i) for each of `count` rows, each costing `row_cost`.
template <class Body>
void parallel_rows(Index count, double row_cost, const Body& body) {
  parallel_ranges(count, row_cost, [&](Index first, Index size) {
    for (Index i = first; i < first + size; ++i) {
      body(i);
    }
  });
}

}  // namespace rpm
