// The accounting of work on big numbers.
#pragma once

#include <cmath>

#include "rpm/rational.hpp"
#include "runtime/session.hpp"
#include "tuning/rational.hpp"

namespace rpm {

inline Index limbs_of(const fmpz* x) {
  return COEFF_IS_MPZ(*x) ? static_cast<Index>(fmpz_size(x)) : 1;
}

inline Index limbs_of(const fmpq* x) {
  return limbs_of(fmpq_numref(x)) + limbs_of(fmpq_denref(x)) - 1;
}

// Nanoseconds for a product of two numbers of that size.
inline double product_cost(Index limbs) {
  const auto size = static_cast<double>(limbs);
  if (limbs <= 16) {
    return limbs <= 1 ? tuning::kWordProductCost
                      : tuning::kLongProductStartCost + tuning::kLimbPairCost * size * size;
  }
  return tuning::kLongProductCost * std::pow(size, 1.6);
}

// The accountant of work on big numbers. It is told of each operation before it is done, so that it
// can check that the result will fit in memory, poll for an interruption, and add up the cost.
class Meter {
 public:
  void spend(double cost, Index limbs) {
    allowance_.take(limbs);
    spent_ += cost;
    checkpoint(cost);
  }
  // That many products of numbers of that size.
  void multiply(double products, Index limbs) { spend(products * product_cost(limbs), 2 * limbs); }
  // An operation that goes once over a number of that size.
  void pass(Index limbs) { spend(10 + static_cast<double>(limbs), limbs); }

  [[nodiscard]] double spent() const { return spent_; }

 private:
  NumberAllowance allowance_;
  double spent_ = 0;
};

// entry <- operation(entry, scale), for a product or a quotient by a scale that is not long.
template <class Operation, class Scale>
void rescale(Operation operation, fmpq* entry, const Scale* scale, Meter& meter) {
  meter.multiply(tuning::kGcdProducts, limbs_of(scale));
  meter.pass(limbs_of(entry));
  operation(entry, entry, scale);
}

}  // namespace rpm
