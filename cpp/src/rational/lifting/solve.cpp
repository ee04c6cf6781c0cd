#include "rational/lifting/solve.hpp"

#include <algorithm>
#include <cmath>

#include "rational/lifting/lifting.hpp"
#include "rational/lifting/reconstruction.hpp"

namespace rpm {
namespace {

class DenseLifter final : public Lifter {
 public:
  DenseLifter(const Systems& systems, const ModularElimination& image, Meter& meter)
      : Lifter(image.prime), costs_(systems.size), meter_(meter), system_(systems.a, image, meter) {
    row_bits = systems.a.bits() + bit_length(systems.a.cols());
  }

  [[nodiscard]] double step_cost(Index count) const override {
    return count == 1 ? costs_.lone_step() : static_cast<double>(count) * costs_.batch_step();
  }
  void start(const IntegerMatrix& sides, Index first, Index count, const fmpz* scale) override {
    lifting_.emplace(system_, sides, first, count, scale, meter_);
  }
  bool step() override { return lifting_->step(); }
  void get(fmpz* to, Index t, Index j) override { lifting_->get(to, t, j, meter_); }

 private:
  LiftingCosts costs_;
  Meter& meter_;
  LiftingSystem system_;
  std::optional<Lifting> lifting_;
};

double cost(const SystemSize& size) { return LiftingCosts(size).total(size.minor_bits); }

bool solve(Solutions& x, const Systems& systems, Meter& meter) {
  return *solve_by_lifting(x, systems, meter, INFINITY);
}

}  // namespace

const SolveMethod kSolveByLifting = {"lifting", cost, solve};

LiftingCosts::LiftingCosts(const SystemSize& size)
    : rows_(static_cast<double>(size.rows)),
      unknowns_(static_cast<double>(size.unknowns)),
      sides_(static_cast<double>(size.sides)),
      entry_bits_(size.entry_bits),
      terms_(unknowns_ *
             (unknowns_ + rows_ * std::ceil((entry_bits_ + 2) / tuning::kAuxiliaryPrimeBits))) {}

double LiftingCosts::start() const {
  const double n = unknowns_;
  return 8 * tuning::kImageStartCost + 6 * tuning::kImagePivotCost * n +
         tuning::kImageTermCost * n * n * n + 6 * terms_;
}

double LiftingCosts::lone_step() const {
  return tuning::kLiftStepCost + tuning::kLiftTermCost * terms_;
}

double LiftingCosts::batch_step() const {
  return tuning::kLiftEntryCost * rows_ + tuning::kLiftBatchTermCost * terms_;
}

// The first side finds the denominator too, which takes twice the digits.
double LiftingCosts::total(double minor_bits) const {
  const double steps = (minor_bits + entry_bits_) / tuning::kAuxiliaryPrimeBits + 3;
  const double product = product_cost(static_cast<Index>(minor_bits / 32) + 1);
  const double first = 2 * steps * lone_step() + 4 * (unknowns_ + tuning::kGcdProducts) * product;
  const double other = steps * batch_step() + unknowns_ * (product / 2 + 5 * steps);
  return start() + first + (sides_ - 1) * other;
}

// Primes that divide the determinant are passed over. Past its bound, it can only be zero.
std::optional<bool> solve_by_lifting(Solutions& x, const Systems& systems, Meter& meter,
                                     double limit) {
  const auto& [a, sides, size] = systems;
  meter.spend(LiftingCosts(size).start(), 0);
  double room = size.minor_bits - size.side_bits;
  for (Prime p = next_prime(kNarrowPrimes); a.cols() > 0 && p < kWidePrimes; p = next_prime(p)) {
    const ModularElimination image = eliminate_modulo(a, p, {}, a.cols());
    if (image.pivots.rank == a.cols()) {
      DenseLifter lifter(systems, image, meter);
      return lift_solutions(x, lifter, sides, meter, limit);
    }
    room -= std::log2(static_cast<double>(p));
    if (room < 0) {
      refuse_singular();
    }
  }
  return kSolveOnIntegers.run(x, systems, meter);  // no unknown, or no prime that suits the digits
}

}  // namespace rpm
