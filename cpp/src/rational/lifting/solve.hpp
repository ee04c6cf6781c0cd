// Linear systems by lifting and rational reconstruction, whose cost follows the real length of the
// solutions.
#pragma once

#include <optional>

#include "rational/systems.hpp"

namespace rpm {

// The parts of its cost, in nanoseconds.
class LiftingCosts {
 public:
  explicit LiftingCosts(const SystemSize& size);

  // Before the first digit.
  [[nodiscard]] double start() const;
  // One more digit of one side: if it is lifted alone, and among many.
  [[nodiscard]] double lone_step() const;
  [[nodiscard]] double batch_step() const;
  // In all, if the solutions' numerators and denominators have that many bits.
  [[nodiscard]] double total(double minor_bits) const;

 private:
  double rows_, unknowns_, sides_, entry_bits_;
  double terms_;  // the multiply-adds of a step
};

// As kSolveByLifting, but it gives nothing once the meter is set to pass `limit`.
std::optional<bool> solve_by_lifting(Solutions& x, const Systems& systems, Meter& meter,
                                     double limit);

}  // namespace rpm
