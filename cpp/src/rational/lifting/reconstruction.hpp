// From the p-adic digits of solutions to fractions, for dense and sparse systems alike. Lifting
// ends as soon as they can be read off, so the cost follows their real length.
#pragma once

#include <optional>

#include "rational/lifting/digits.hpp"
#include "rational/systems.hpp"

namespace rpm {

// It finds the digits, modulo a narrow prime, of the solutions of systems with one matrix A.
class Lifter {
 public:
  explicit Lifter(Prime p) : prime(p) {}
  virtual ~Lifter() = default;

  // The nanoseconds of a step, for that many right-hand sides.
  [[nodiscard]] virtual double step_cost(Index count) const = 0;
  // The right-hand sides become `scale` times `count` rows of `sides`, from row `first` on. One of
  // the two factors has at most Lifting::kLongestFactor digits.
  virtual void start(const IntegerMatrix& sides, Index first, Index count, const fmpz* scale) = 0;
  // Finds the next digit of every unknown. Returns false if some system has no solution.
  virtual bool step() = 0;
  // Unknown j of right-hand side t, modulo p^steps, between minus and plus half of that.
  virtual void get(fmpz* to, Index t, Index j) = 0;

  const Prime prime;
  Index row_bits = 0;  // the absolute values in a row of A add up to less than 2 to this power
};

// Returns whether every system has a solution, or nothing once the meter is set to pass `limit`.
std::optional<bool> lift_solutions(Solutions& x, Lifter& lifter, const IntegerMatrix& sides,
                                   Meter& meter, double limit);

}  // namespace rpm
