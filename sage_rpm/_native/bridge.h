// What the Cython layer needs of C++ and cannot say itself.
#pragma once

#include <Python.h>
#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "gmp_hooks.h"
#include "rpm/operations.hpp"
#include "rpm/sparse.hpp"
#include "rpm/structured.hpp"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "sage_rpm needs a little-endian machine"
#endif

namespace bridge {

// Turns the C++ exception being handled into a Python one. An exception that a Watcher met is
// already set, and wins.
inline void raise_core_error() {
  if (PyErr_Occurred() != nullptr) return;
  try {
    throw;
  } catch (const std::bad_alloc& error) {
    PyErr_SetString(PyExc_MemoryError, error.what());
  } catch (const std::length_error& error) {
    PyErr_SetString(PyExc_MemoryError, error.what());
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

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

// Cython copies what a call returns, where a Matrix can only be moved and a SparseMatrix should be.
inline void assign_zero(rpm::Matrix& to, const rpm::FieldPtr& field, rpm::Index rows,
                        rpm::Index cols) {
  to = rpm::Matrix(field, rows, cols);
}
template <class Matrix>
void assign_taken(Matrix& to, const Matrix& from, const std::vector<rpm::Index>& rows,
                  const std::vector<rpm::Index>& cols, rpm::Part part) {
  to = rpm::take(from, rows, cols, part);
}
template <class Matrix>
void assign_transpose(Matrix& to, const Matrix& from) {
  to = rpm::transpose(from);
}
inline void assign_dense(rpm::Matrix& to, const rpm::SparseMatrix& from) {
  to = rpm::to_dense(from);
}
template <class Dense>
void assign_sparse(rpm::SparseMatrix& to, const Dense& from) {
  to = rpm::to_sparse(from);
}
inline void sort_entries(rpm::SparseMatrix& a, const rpm::Array<rpm::Index>& rows,
                         rpm::Index height) {
  a = rpm::from_coordinates(a, rows, height);
}
inline bool assign_factors(rpm::SparseMatrix& to, rpm::Pivots& pivots, const rpm::SparseMatrix& a,
                           bool may_decline) {
  std::optional<rpm::SparseFactors> factors = rpm::sparse_pluq(a, may_decline);
  if (factors) {
    to = std::move(factors->packed);
    pivots = std::move(factors->pivots);
  }
  return factors.has_value();
}

inline void assign_ldlt(rpm::Matrix& entries, std::vector<rpm::Index>& partners, rpm::Matrix& a) {
  rpm::SymmetricPivots d = rpm::ldlt(a);
  entries = std::move(d.entries);
  partners = std::move(d.partners);
}
inline void assign_stacked(rpm::Matrix& to, rpm::Pivots& pivots, const rpm::Matrix& lu,
                           const rpm::Matrix& b) {
  rpm::Eliminated result = rpm::stack(lu, pivots, b);
  to = std::move(result.lu);
  pivots = std::move(result.pivots);
}

// The core may warn on any thread, without the GIL. Python's main thread passes the warning on.
inline void send_warnings_to_python() {
  rpm::set_warning_handler([](const char* message) {
    const auto pass_on = [](void* text) {
      const std::unique_ptr<std::string> owned(static_cast<std::string*>(text));
      return PyErr_WarnEx(PyExc_RuntimeWarning, owned->c_str(), 1);
    };
    auto* const text = new std::string(message);
    if (Py_IsInitialized() == 0 || Py_AddPendingCall(pass_on, text) != 0) {
      std::fprintf(stderr, "sage_rpm: warning: %s\n", message);
      delete text;
    }
  });
}

// As mpq_swap(), but with no call to a GMP that may not be the one which made them.
inline void exchange_numbers(mpq_ptr x, mpq_ptr y) { std::swap(*x, *y); }

// Asks for huge pages under fresh memory that is about to be written in full: page faults would
// otherwise cost more than the writing.
inline void advise_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  if (bytes < 2 * kHugePage) return;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(data) % kHugePage;
  madvise(static_cast<char*>(data) + skipped, (bytes - skipped) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
#endif
}

}  // namespace bridge
