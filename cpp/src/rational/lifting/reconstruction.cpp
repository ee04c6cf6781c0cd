#include "rational/lifting/reconstruction.hpp"

#include <algorithm>

#include "rational/lifting/lifting.hpp"

namespace rpm {
namespace {

Index bits_of(const fmpz* x) { return static_cast<Index>(fmpz_bits(x)); }

// Lifts until fractions can be read off the p-adic solutions, and proved by their size alone: if
// A * N = d * b holds modulo M, and both sides are below M / 2, then it holds in the integers.
class LiftingSolver {
 public:
  LiftingSolver(Solutions& x, Lifter& lifter, const IntegerMatrix& sides, Meter& meter,
                double limit)
      : x_(x),
        sides_(sides),
        lifter_(lifter),
        limit_(limit),
        meter_(meter),
        row_bits_(lifter.row_bits),
        side_bits_(sides_.bits()),
        expected_bits_(std::max<Index>(side_bits_ - row_bits_, 0)) {}

  std::optional<bool> run() {
    const Index total = sides_.rows();
    for (Index first = 0, count = 0; first < total; first += count) {
      count =
          first == 0 && total > tuning::kFewSides ? 1 : std::min(tuning::kLiftBatch, total - first);
      if (const std::optional<bool> solved = solve_batch(first, count); solved != true) {
        return solved;
      }
    }
    return true;
  }

 private:
  // The right-hand sides are multiplied by the denominator of the earlier batches. Their solutions
  // are then integers, or nearly, which takes half the precision that fractions do.
  std::optional<bool> solve_batch(Index first, Index count) {
    const Radix radix(lifter_.prime);
    if (radix.digits_for(std::min(side_bits_, bits_of(scale_))) > Lifting::kLongestFactor) {
      fmpz_one(scale_);
      expected_bits_ = 0;
    }
    lifter_.start(sides_, first, count, scale_);
    steps_ = 0;
    Integer denominator;
    for (Index bits = expected_bits_ + row_bits_ + 2 * tuning::kReconstructionSlack;;) {
      // The later sides are expected to need half the digits that these do.
      const Index digits = radix.digits_for(bits);
      const auto later_steps = static_cast<double>((sides_.rows() - first - count) * digits) / 2;
      meter_.spend(lifter_.step_cost(count) * static_cast<double>(digits - steps_), 0);
      if (meter_.spent() +
              later_steps * lifter_.step_cost(tuning::kLiftBatch) / tuning::kLiftBatch >
          limit_) {
        return std::nullopt;
      }
      for (; steps_ < digits; ++steps_) {
        if (!lifter_.step()) {
          return false;
        }
      }
      if (reconstruct(first, count, denominator)) {
        break;
      }
      const Index beyond = bits - expected_bits_;
      bits += static_cast<Index>((tuning::kLiftGrowth - 1) * static_cast<double>(beyond)) + 46;
    }
    meter_.multiply(1, limbs_of(scale_) + limbs_of(denominator));
    fmpz_mul(scale_, scale_, denominator);
    for (Index t = first; t < first + count; ++t) {
      meter_.pass(limbs_of(scale_));
      fmpz_set(x_.denominators.at(0, t), scale_);
    }
    expected_bits_ = x_.numerators.bits(first, count);
    return true;
  }

  // Writes the numerators of the batch over one denominator, or returns false for want of
  // precision.
  bool reconstruct(Index first, Index count, fmpz* denominator) {
    Integer modulus(static_cast<slong>(lifter_.prime));
    meter_.multiply(2, steps_ / 2);
    fmpz_pow_ui(modulus, modulus, steps_);
    const Index room = bits_of(modulus) - 2;
    const Index denominator_bits = (room - tuning::kReconstructionSlack - expected_bits_) / 2;
    const Index numerator_bits = room - tuning::kReconstructionSlack - denominator_bits;
    const Index n = x_.numerators.cols();
    fmpz* const numerators = x_.numerators.at(first, 0);
    fmpz_one(denominator);
    for (Index k = 0; k < count * n; ++k) {
      fmpz* const x = numerators + k;
      lifter_.get(x, k / n, k % n);
      if (fmpz_is_one(denominator) == 0) {
        meter_.multiply(limbs_of(denominator) == 1 ? 0.1 : 3, limbs_of(modulus));
        fmpz_mul(x, x, denominator);
        fmpz_smod(x, x, modulus);
      }
      if (bits_of(x) > numerator_bits) {
        Integer more;
        if (!find_fraction(x, more, modulus, numerator_bits,
                           denominator_bits - bits_of(denominator))) {
          return false;
        }
        fmpz_mul(denominator, denominator, more);
        for (fmpz* earlier = numerators; earlier != x; ++earlier) {
          meter_.multiply(0.1, limbs_of(earlier) + limbs_of(more));
          fmpz_mul(earlier, earlier, more);
        }
      }
    }
    return row_bits_ + x_.numerators.bits(first, count) <= room &&
           bits_of(denominator) + bits_of(scale_) + side_bits_ <= room;
  }

  // Replaces x with a numerator, if x is congruent to a fraction within those bounds.
  bool find_fraction(fmpz* x, fmpz* denominator, const fmpz* modulus, Index numerator_bits,
                     Index denominator_bits) {
    if (denominator_bits < 1) {
      return false;
    }
    meter_.multiply(tuning::kGcdProducts, limbs_of(modulus));
    Integer residue;
    Integer largest_numerator(1);
    Integer largest_denominator(1);
    fmpz_mod(residue, x, modulus);
    fmpz_mul_2exp(largest_numerator, largest_numerator, numerator_bits);
    fmpz_mul_2exp(largest_denominator, largest_denominator, denominator_bits);
    return _fmpq_reconstruct_fmpz_2(x, denominator, residue, modulus, largest_numerator,
                                    largest_denominator) != 0;
  }

  Solutions& x_;
  const IntegerMatrix& sides_;
  Lifter& lifter_;
  double limit_;
  Meter& meter_;
  Index steps_ = 0;
  Index row_bits_;       // of the sum of the absolute values in a row of A
  Index side_bits_;      // of the longest entry of a right-hand side
  Index expected_bits_;  // by how much the numerators should be longer than the new denominator
  Integer scale_{1};
};

}  // namespace

std::optional<bool> lift_solutions(Solutions& x, Lifter& lifter, const IntegerMatrix& sides,
                                   Meter& meter, double limit) {
  return LiftingSolver(x, lifter, sides, meter, limit).run();
}

}  // namespace rpm
