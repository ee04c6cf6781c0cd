// The factors from an elimination that keeps its rows primitive.
#include <algorithm>

#include "rational/factors.hpp"
#include "rational/primitive/rows.hpp"

namespace rpm {
namespace {

// Returns false once the elimination, not counting the work of forming fractions, is set to cost
// more than `budget`.
bool eliminate(Factorization& f, const PrimitiveCosts& costs, double budget) {
  Meter work;
  IntegerMatrix a(f.a, f.diagonal, work);
  // The elimination over Q has scales[i] times row i of `a`.
  const RationalMatrix scales(1, a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    fmpq_one(scales.at(0, i));
  }
  const auto write = [&](Index i, Index j) {
    f.meter.multiply(tuning::kGcdProducts,
                     std::max(limbs_of(scales.at(0, i)), limbs_of(a.at(i, j))));
    fmpq_mul_fmpz(f.lu.at(i, j), scales.at(0, i), a.at(i, j));
  };
  IntegerMatrix multipliers(1, a.rows());
  Integer divisor;
  for (Index k = 0; k < f.rank(); ++k) {
    if (work.spent() + costs.from(a, k) > budget) {
      return false;
    }
    for (Index j = k; j < a.cols(); ++j) {
      if (fmpz_is_zero(a.at(k, j)) == 0) {
        write(k, j);
      }
    }
    for (Index i = k + 1; i < a.rows(); ++i) {
      if (fmpz_is_zero(a.at(i, k)) != 0) {
        continue;
      }
      write(i, k);
      work.multiply(2 * tuning::kGcdProducts,
                    std::max(limbs_of(f.lu.at(i, k)), limbs_of(f.lu.at(k, k))) / 2 + 1);
      fmpq_div(f.lu.at(i, k), f.lu.at(i, k), f.lu.at(k, k));
      cancel_entry(a, i, k, multipliers.at(0, i), divisor, work);
      fmpq_mul_fmpz(scales.at(0, i), scales.at(0, i), divisor);
      fmpq_div_fmpz(scales.at(0, i), scales.at(0, i), multipliers.at(0, i));
      if (work.spent() > budget) {
        return false;
      }
    }
    checkpoint(5 * static_cast<double>(a.rows() + a.cols()));
  }
  return true;
}

}  // namespace

// It starts again at each turn, and writes the same entries.
Rival factors_by_primitive_rows(Factorization& f) {
  const PrimitiveCosts costs(f.first, f.bits, f.rank());
  const auto advance = [&f, costs](double budget) {
    return eliminate(f, costs, budget) ? Turn::kWon : Turn::kUnfinished;
  };
  return {"primitive", costs.worst(), advance, costs.best(f.a.at(0, 0)), tuning::kPrimitiveStake};
}

}  // namespace rpm
