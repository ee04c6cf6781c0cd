#include "rational/primitive/rows.hpp"

#include <algorithm>

namespace rpm {

namespace {

bool divide_if_possible(fmpz* x, Index count, const fmpz* divisor, Meter& meter) {
  const bool possible = std::all_of(x, x + count, [&](const fmpz& entry) {
    meter.multiply(1, limbs_of(&entry));
    return fmpz_divisible(&entry, divisor) != 0;
  });
  if (possible) {
    divide_exactly(x, count, 1, divisor, meter);
  }
  return possible;
}

}  // namespace

void cancel_entry(IntegerMatrix& a, Index i, Index k, fmpz* multiplier, fmpz* divisor,
                  Meter& meter) {
  fmpz* const row = a.at(i, 0);
  const fmpz* const pivot_row = a.at(k, 0);
  Integer factor;
  const Index size = std::max(limbs_of(row + k), limbs_of(pivot_row + k));
  // Entries are kept small by taking out every common factor. Where a gcd is too dear, only the
  // factor that Bareiss's elimination predicts is taken out, for as long as it is there.
  const bool huge = size > tuning::kHugeLimbs;
  meter.multiply(huge ? 1 : tuning::kGcdProducts, size);
  Integer common(1);
  if (!huge) {
    fmpz_gcd(common, row + k, pivot_row + k);
  }
  if (fmpz_sgn(pivot_row + k) < 0) {
    fmpz_neg(common, common);
  }
  fmpz_one(divisor);
  if (fmpz_is_zero(multiplier) == 0) {
    fmpz_swap(divisor, multiplier);
  }
  fmpz_divexact(multiplier, pivot_row + k, common);
  fmpz_divexact(factor, row + k, common);
  fmpz_zero(row + k);

  const bool grows = fmpz_is_one(multiplier) == 0;
  for (Index j = k + 1; j < a.cols(); ++j) {
    if (grows && fmpz_is_zero(row + j) == 0) {
      meter.multiply(1, std::max(size, limbs_of(row + j)));
      fmpz_mul(row + j, row + j, multiplier);
    }
    if (fmpz_is_zero(pivot_row + j) == 0) {
      meter.multiply(1, std::max({size, limbs_of(row + j), limbs_of(pivot_row + j)}));
      fmpz_submul(row + j, pivot_row + j, factor);
    }
  }
  meter.spend(2 * static_cast<double>(a.cols() - k), 0);
  if (!huge || !divide_if_possible(row + k + 1, a.cols() - k - 1, divisor, meter)) {
    remove_content(divisor, row + k + 1, a.cols() - k - 1, 1, meter);
  }
}

PrimitiveCosts::PrimitiveCosts(const ModularElimination& model, const std::vector<double>& bits,
                               Index steps)
    : start_(10 * static_cast<double>(model.factors.rows() * model.factors.cols())),
      scans_(steps + 1),
      products_(steps + 1) {
  const Index m = model.factors.rows();
  const Index n = model.factors.cols();
  std::vector<Index> below(steps);
  std::vector<Index> right(steps);
  for (Index i = 0; i < m; ++i) {
    for (Index j = 0; j < (i < steps ? n : steps); ++j) {
      (j < i ? below[j] : right[i]) += static_cast<Index>(model.at(i, j) != 0);
    }
    checkpoint(static_cast<double>(n));
  }
  for (Index k = steps - 1; k >= 0; --k) {
    const auto rows = static_cast<double>(below[k]);
    const double scans = rows * 2 * static_cast<double>(n - k);
    const double products = rows * (4 * static_cast<double>(right[k]) + 2 * tuning::kGcdProducts);
    scans_[k] = scans_[k + 1] + scans;
    products_[k] = products_[k + 1] + products;
    worst_ += scans + products * product_cost(static_cast<Index>(bits[k] / 64) + 1);
  }
}

// One long pivot says little, in a sparse matrix.
double PrimitiveCosts::from(const IntegerMatrix& a, Index k) const {
  const Index before = std::max<Index>(k - 1, 0);
  const Index limbs = std::min(limbs_of(a.at(k, k)), limbs_of(a.at(before, before)));
  return k < static_cast<Index>(scans_.size()) ? scans_[k] + products_[k] * product_cost(limbs) : 0;
}

}  // namespace rpm
