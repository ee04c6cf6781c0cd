// Letting Python interrupt a call into the core, and follow its progress.
#pragma once

#include <Python.h>
#include <unistd.h>

#include <chrono>
#include <optional>

#include "gmp_hooks.h"
#include "rpm/runtime.hpp"

namespace bridge {

// Between start() and stop(), the core's long calls on this thread run Python's signal handlers
// and call report(progress) now and then. An exception from either stays set and stops the call.
class Watcher {
 public:
  void start(PyObject* report) {
    report_ = report;
    monitor_.emplace(&Watcher::callback, this);
    GmpHooks::enter();
  }
  void stop() {
    GmpHooks::leave();
    monitor_.reset();
  }

 private:
  using Clock = std::chrono::steady_clock;
  // Taking the GIL from a busy thread costs 5 ms, so it is not done at every callback.
  static constexpr std::chrono::milliseconds kSignalInterval{50};
  static constexpr std::chrono::milliseconds kReportInterval{500};

  // Python ends a daemon thread that asks for the GIL at exit by unwinding its stack, which a
  // `catch (...)` turns into an abort. Such a thread waits here for the process to end.
  static PyGILState_STATE take_gil() {
    struct Park {
      bool unwinding = true;
      ~Park() {
        while (unwinding) pause();
      }
    } park;
    const PyGILState_STATE state = PyGILState_Ensure();
    park.unwinding = false;
    return state;
  }

  static bool callback(void* context, double progress) {
    auto& self = *static_cast<Watcher*>(context);
    const Clock::time_point now = Clock::now();
    if (self.stopped_) return false;
    if (now < self.next_signal_check_ || Py_IsInitialized() == 0) return true;
    self.next_signal_check_ = now + kSignalInterval;
    const PyGILState_STATE state = take_gil();
    self.stopped_ = PyErr_CheckSignals() != 0 || !self.report(now, progress);
    PyGILState_Release(state);
    return !self.stopped_;
  }

  bool report(Clock::time_point now, double progress) {
    if (!next_report_) next_report_ = now + kReportInterval;
    if (now < *next_report_) return true;
    next_report_ = now + kReportInterval;
    PyObject* result = PyObject_CallFunction(report_, "d", progress);
    Py_XDECREF(result);
    return result != nullptr;
  }

  PyObject* report_ = nullptr;
  std::optional<rpm::Monitor> monitor_;
  Clock::time_point next_signal_check_;
  std::optional<Clock::time_point> next_report_;
  bool stopped_ = false;
};

}  // namespace bridge
