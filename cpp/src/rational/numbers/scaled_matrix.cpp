#include "rational/numbers/scaled_matrix.hpp"

#include <algorithm>

namespace rpm {

bool ScaledMatrix::is_unscaled() const {
  for (Index i = 0; i < integers.rows(); ++i) {
    if (fmpq_is_one(row_scales.at(0, i)) == 0) {
      return false;
    }
  }
  return std::all_of(col_scales.at(0, 0), col_scales.at(1, 0), [](fmpz x) { return x == 1; });
}

ScaledMatrix::ScaledMatrix(const fmpq_mat_t a, Meter& meter, Contents contents)
    : integers(fmpq_mat_nrows(a), fmpq_mat_ncols(a)),
      row_scales(1, integers.rows()),
      col_scales(1, integers.cols()) {
  const Index m = integers.rows();
  const Index n = integers.cols();
  for (Index i = 0; i < m; ++i) {
    fmpz* const common = fmpq_denref(row_scales.at(0, i));
    for (Index j = 0; j < n; ++j) {
      const fmpz* const denominator = fmpq_mat_entry_den(a, i, j);
      if (fmpz_is_one(denominator) == 0) {
        meter.pass(limbs_of(common));
        meter.multiply(tuning::kGcdProducts, limbs_of(denominator));
        fmpz_lcm(common, common, denominator);
      }
    }
    for (Index j = 0; j < n; ++j) {
      const fmpq* const x = fmpq_mat_entry(a, i, j);
      fmpz* const entry = integers.at(i, j);
      if (fmpz_is_one(common) != 0 && !COEFF_IS_MPZ(*fmpq_numref(x))) {
        *entry = *fmpq_numref(x);
      } else if (fmpq_is_zero(x) == 0) {
        meter.multiply(2, limbs_of(common) + limbs_of(x));
        fmpz_divexact(entry, common, fmpq_denref(x));
        fmpz_mul(entry, entry, fmpq_numref(x));
      }
    }
    // The content has no factor in common with the least common denominator.
    remove_content(fmpq_numref(row_scales.at(0, i)), integers.at(i, 0),
                   contents == Contents::kNone ? 0 : n, 1, meter);
  }
  for (Index j = 0; j < n; ++j) {
    fmpz_one(col_scales.at(0, j));
    if (contents == Contents::kOfRowsAndColumns && m > 0) {
      remove_content(col_scales.at(0, j), integers.at(0, j), m, n, meter);
    }
  }
}

}  // namespace rpm
