#include "rational/numbers/integer_matrix.hpp"

#include <flint/fmpz_vec.h>

#include <algorithm>

#include "storage/modulus.hpp"

namespace rpm {

IntegerMatrix::IntegerMatrix(Index rows, Index cols) : rows_(rows), cols_(cols) {
  require_memory(sizeof(fmpz) * static_cast<double>(rows) * static_cast<double>(cols));
  entries_.reserve(rows * cols);
  for (Index i = 0; i < rows; ++i) {
    entries_.resize((i + 1) * cols);
    checkpoint(4 * static_cast<double>(cols));
  }
}

IntegerMatrix::IntegerMatrix(const IntegerMatrix& a, const std::vector<Index>& rows,
                             const std::vector<Index>& cols, Meter& meter, bool transposed)
    : IntegerMatrix(static_cast<Index>(rows.size()), static_cast<Index>(cols.size())) {
  for (Index i = 0; i < rows_; ++i) {
    for (Index j = 0; j < cols_; ++j) {
      const fmpz* const x = transposed ? a.at(cols[j], rows[i]) : a.at(rows[i], cols[j]);
      if (COEFF_IS_MPZ(*x)) {
        meter.pass(limbs_of(x));
        fmpz_set(at(i, j), x);
      } else {
        *at(i, j) = *x;
      }
    }
    checkpoint(2 * static_cast<double>(cols_));
  }
}

Index IntegerMatrix::bits(Index first, Index count) const {
  // Signs are random, so the usual case is tried first without a branch.
  mp_limb_t all = 0;
  for (const fmpz* x = at(first, 0); x != at(first + count, 0); ++x) {
    all |= static_cast<mp_limb_t>((*x ^ (*x >> 63)) - (*x >> 63));
  }
  return all <= COEFF_MAX ? bit_length(all)
                          : std::abs(_fmpz_vec_max_bits(at(first, 0), count * cols_));
}

IntegerMatrix::~IntegerMatrix() {
  for (fmpz& x : entries_) {
    fmpz_clear(&x);
  }
}

void divide_exactly(fmpz* x, Index count, Index step, const fmpz* divisor, Meter& meter) {
  for (Index t = 0; t < count; ++t) {
    fmpz* const entry = x + t * step;
    if (fmpz_is_zero(entry) == 0) {
      meter.multiply(1, limbs_of(entry));
      fmpz_divexact(entry, entry, divisor);
    }
  }
}

void remove_content(fmpz* content, fmpz* x, Index count, Index step, Meter& meter) {
  fmpz_zero(content);
  for (Index t = 0; t < count && fmpz_is_one(content) == 0; ++t) {
    const fmpz* const entry = x + t * step;
    if (fmpz_is_zero(entry) == 0) {
      // Once the gcd has settled, each further one is a single division.
      const Index before = limbs_of(content);
      meter.multiply(1, limbs_of(entry));
      fmpz_gcd(content, content, entry);
      if (limbs_of(content) < before) {
        meter.multiply(tuning::kGcdProducts, before);
      }
    }
  }
  checkpoint(static_cast<double>(count));
  if (fmpz_cmp_ui(content, 1) <= 0) {
    fmpz_one(content);
  } else {
    divide_exactly(x, count, step, content, meter);
  }
}

void move_entries(fmpq_mat_t to, RationalMatrix& from) {
  for (Index i = 0; i < fmpq_mat_nrows(to); ++i) {
    for (Index j = 0; j < fmpq_mat_ncols(to); ++j) {
      std::swap(*fmpq_mat_entry(to, i, j), *from.at(i, j));
    }
  }
}

}  // namespace rpm
