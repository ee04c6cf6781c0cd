// The floating-point environment that the core's arithmetic and FLINT's are proved for.
#pragma once

#include <cfenv>

namespace rpm {

// Rounds to nearest, on this thread and from now on. On x86 it also undoes traps and flushing to 0.
// If that is a change, it first saves the environment in `before`, and returns true.
bool use_default_floating_point(std::fenv_t* before = nullptr);

// The same for its lifetime. Interval libraries leave another rounding mode set.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() : changed_(use_default_floating_point(&before_)) {}
  ~DefaultFloatingPoint() {
    if (changed_) {
      std::fesetenv(&before_);
    }
  }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  std::fenv_t before_;
  bool changed_;
};

}  // namespace rpm
