// Elimination in the integers along known pivots, with the common factor taken out of each row.
//
// Its cost follows the entries that really occur, where that of working modulo primes follows
// Hadamard's bound. It wins on sparse or structured matrices, and on small ones with huge entries.
#pragma once

#include <algorithm>
#include <vector>

#include "rational/modular/eliminations.hpp"

namespace rpm {

// row i <- (multiplier * row i - a multiple of row k) / divisor, which makes entry (i, k) zero.
// Both rows are zero left of column k. `multiplier` comes in as the last one of row i, or 0.
void cancel_entry(IntegerMatrix& a, Index i, Index k, fmpz* multiplier, fmpz* divisor,
                  Meter& meter);

// The nanoseconds of such an elimination of the first `steps` pivots.
class PrimitiveCosts {
 public:
  // `bits` are from minor_bits(), for at least `steps` sizes, and `model` shows where the factors
  // are zero.
  PrimitiveCosts(const ModularElimination& model, const std::vector<double>& bits, Index steps);

  // If all entries stay as long as the first pivot, and if they reach their bounds.
  [[nodiscard]] double best(const fmpz* pivot) const {
    return std::min(start_ + scans_[0] + products_[0] * product_cost(limbs_of(pivot)), worst());
  }
  [[nodiscard]] double worst() const { return start_ + worst_; }
  // From step k of the elimination of `a` on, if entries stay as long as its last pivots. They
  // seldom shrink, so a turn that cannot afford this ends at once.
  [[nodiscard]] double from(const IntegerMatrix& a, Index k) const;

 private:
  double start_;
  double worst_ = 0;
  // What remains from each step on.
  std::vector<double> scans_;
  std::vector<double> products_;
};

}  // namespace rpm
