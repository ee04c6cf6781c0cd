#include "rational/systems.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "rational/fraction_free.hpp"
#include "rational/lifting.hpp"
#include "rational/limb_elimination.hpp"

namespace rpm {
namespace {

Index bits_of(const fmpz* x) { return static_cast<Index>(fmpz_bits(x)); }

// Lifts until fractions can be read off the p-adic solutions, and proved by their size alone: if
// A * N = d * b holds modulo M, and both sides are below M / 2, then it holds in the integers.
class LiftingSolver {
 public:
  LiftingSolver(Solutions& x, const IntegerMatrix& a, const IntegerMatrix& sides,
                const ModularElimination& image, Meter& meter)
      : x_(x),
        sides_(sides),
        meter_(meter),
        prime_(image.prime),
        system_(a, image, meter),
        row_bits_(a.bits() + bit_length(a.cols())),
        side_bits_(sides.bits()),
        expected_bits_(std::max<Index>(side_bits_ - row_bits_, 0)) {}

  bool run() {
    const Index total = sides_.rows();
    for (Index first = 0, count = 0; first < total; first += count) {
      count =
          first == 0 && total > tuning::kFewSides ? 1 : std::min(tuning::kLiftBatch, total - first);
      if (!solve_batch(first, count)) {
        return false;
      }
    }
    return true;
  }

 private:
  // The right-hand sides are multiplied by the denominator of the earlier batches. Their solutions
  // are then integers, or nearly, which takes half the precision that fractions do.
  bool solve_batch(Index first, Index count) {
    Radix& radix = system_.radix();
    if (radix.digits_for(std::min(side_bits_, bits_of(scale_))) > Lifting::kLongestFactor) {
      fmpz_one(scale_);
      expected_bits_ = 0;
    }
    Lifting lifting(system_, sides_, first, count, scale_, meter_);
    Integer denominator;
    for (Index bits = expected_bits_ + row_bits_ + 2 * tuning::kReconstructionSlack;;) {
      while (lifting.steps() < radix.digits_for(bits)) {
        if (!lifting.step()) {
          return false;
        }
      }
      if (reconstruct(lifting, first, count, denominator)) {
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
  bool reconstruct(Lifting& lifting, Index first, Index count, fmpz* denominator) {
    Integer modulus(static_cast<slong>(prime_));
    meter_.multiply(2, lifting.steps() / 2);
    fmpz_pow_ui(modulus, modulus, lifting.steps());
    const Index room = bits_of(modulus) - 2;
    const Index denominator_bits = (room - tuning::kReconstructionSlack - expected_bits_) / 2;
    const Index numerator_bits = room - tuning::kReconstructionSlack - denominator_bits;
    const Index n = x_.numerators.cols();
    fmpz* const numerators = x_.numerators.at(first, 0);
    fmpz_one(denominator);
    for (Index k = 0; k < count * n; ++k) {
      fmpz* const x = numerators + k;
      lifting.get(x, k / n, k % n, meter_);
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
  Meter& meter_;
  Prime prime_;
  LiftingSystem system_;
  Index row_bits_;       // of the sum of the absolute values in a row of A
  Index side_bits_;      // of the longest entry of a right-hand side
  Index expected_bits_;  // by how much the numerators should be longer than the new denominator
  Integer scale_{1};
};

bool solve_on_limbs(Solutions& x, const IntegerMatrix& a, const IntegerMatrix& sides,
                    const LimbElimination::Size& size, Meter& meter) {
  const Index n = a.cols();
  LimbElimination exact(size,
                        [&](Index i, Index j) { return j < n ? a.at(i, j) : sides.at(j - n, i); });
  const auto& [rank, rows, cols] = exact.pivots();
  if (rank < n || (n > 0 && rows[n - 1] >= n)) {
    refuse_singular();
  }
  Integer rest;
  for (Index t = 0; t < sides.rows(); ++t) {
    for (Index i = 0; i < a.rows(); ++i) {
      exact.entry(i < n ? x.numerators.at(t, cols[i]) : rest, i, n + t, meter);
      if (fmpz_is_zero(rest) == 0) {
        return false;
      }
    }
    exact.last_minor(x.denominators.at(0, t), meter);
  }
  return true;
}

}  // namespace

double SystemSize::lifting_cost() const {
  const auto n = static_cast<double>(unknowns);
  const auto m = static_cast<double>(rows);
  const auto k = static_cast<double>(sides);
  const double steps = (minor_bits + entry_bits) / tuning::kAuxiliaryPrimeBits + 3;
  const double terms = n * (n + m * std::ceil((entry_bits + 2) / tuning::kAuxiliaryPrimeBits));
  const double limb_product = product_cost(static_cast<Index>(minor_bits / 32) + 1);
  const double start = 8 * tuning::kImageStartCost + 6 * tuning::kImagePivotCost * n +
                       tuning::kImageTermCost * n * n * n + 3 * terms;
  const double first = 2 * steps * (tuning::kLiftStepCost + tuning::kLiftTermCost * terms) +
                       (4 * n + 4 * tuning::kGcdProducts) * limb_product;
  const double other = steps * (tuning::kLiftEntryCost * m + tuning::kLiftBatchTermCost * terms) +
                       n * (limb_product / 2 + 2 * steps);
  return start + first + (k - 1) * other;
}

double SystemSize::fraction_free_cost() const {
  const auto n = static_cast<double>(unknowns);
  const auto m = static_cast<double>(rows);
  const auto k = static_cast<double>(sides);
  const auto limbs = static_cast<Index>(minor_bits / 64);
  const double forward = n * n * (m / 2 - n / 6) + n * k * (m - n / 2);
  const Index typical =
      std::max<Index>(limbs / 3 + 1, limbs > 0 ? 2 : 1);  // past a word, FLINT calls GMP
  return 4 * forward * product_cost(typical) + n * n * k * product_cost(limbs + 1);
}

double SystemSize::cost() const { return std::min(lifting_cost(), fraction_free_cost()); }

bool solve_systems(Solutions& x, const IntegerMatrix& a, const IntegerMatrix& sides, Meter& meter) {
  const Index n = a.cols();
  const auto entry_bits = static_cast<double>(a.bits());
  const auto side_bits = static_cast<double>(sides.bits());
  const double minor_bits = static_cast<double>(n) * (entry_bits + std::log2(n + 1) / 2);
  const SystemSize size{a.rows(), n, sides.rows(), entry_bits, minor_bits + side_bits};
  const LimbElimination::Size in_limbs{a.rows(), n, sides.rows(), entry_bits, side_bits};
  if (LimbElimination::cost(in_limbs, n) <= tuning::kSystemCostScale * size.cost()) {
    return solve_on_limbs(x, a, sides, in_limbs, meter);
  }
  if (n > 0 && size.lifting_cost() < size.fraction_free_cost()) {
    // Primes that divide the determinant are passed over. Past its bound, it can only be zero.
    Prime p = next_prime(kNarrowPrimes);
    for (double room = minor_bits; room >= 0 && p < kWidePrimes; p = next_prime(p)) {
      const ModularElimination image = eliminate_modulo(a, p, {}, n);
      if (image.pivots.rank == n) {
        return LiftingSolver(x, a, sides, image, meter).run();
      }
      room -= std::log2(static_cast<double>(p));
    }
    if (p < kWidePrimes) {
      refuse_singular();
    }
  }
  return solve_fraction_free(x, a, sides, meter);
}

}  // namespace rpm
