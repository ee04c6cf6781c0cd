// Rearranging and multiplying rational matrices.
#include <algorithm>
#include <stdexcept>

#include "rational/numbers/scaled_matrix.hpp"

namespace rpm {
namespace {

void require_shape(const fmpq_mat_t a, Index rows, Index cols) {
  if (fmpq_mat_nrows(a) != rows || fmpq_mat_ncols(a) != cols) {
    throw std::invalid_argument("the shapes of the matrices do not fit the operation");
  }
}

void require_distinct(const fmpq_mat_t written, const fmpq_mat_t read) {
  if (written == read) {
    throw std::invalid_argument("the matrix that is written cannot also be an operand");
  }
}

bool is_small(const fmpq* x) { return !COEFF_IS_MPZ(x->num) && !COEFF_IS_MPZ(x->den); }

inline void assign(fmpq* to, const fmpq* from, Meter& meter) {
  if (is_small(from) && is_small(to)) {
    *to = *from;
  } else {
    meter.pass(limbs_of(from));
    fmpq_set(to, from);
  }
}

}  // namespace

void take(fmpq_mat_t to, const fmpq_mat_t a, const std::vector<Index>& rows,
          const std::vector<Index>& cols, Part part) {
  require_distinct(to, a);
  require_shape(to, static_cast<Index>(rows.size()), static_cast<Index>(cols.size()));
  const Session session;
  const fmpq zero{0, 1};
  const fmpq one{1, 1};
  Meter meter;
  for (Index k = 0; k < fmpq_mat_nrows(to); ++k) {
    const Index i = rows[k];
    // The columns of `a` that belong to the part.
    const Index stored = 0 <= i && i < fmpq_mat_nrows(a) ? fmpq_mat_ncols(a) : 0;
    const Index first = part == Part::kUpper ? std::max<Index>(i, 0) : 0;
    const Index end = part == Part::kLower ? std::min(i, stored) : stored;
    const Index diagonal = part == Part::kAll || i < 0 ? INT64_MIN : i;
    for (Index t = 0; t < fmpq_mat_ncols(to); ++t) {
      const Index j = cols[t];
      const fmpq* const entry = first <= j && j < end ? fmpq_mat_entry(a, i, j) : &zero;
      assign(fmpq_mat_entry(to, k, t), j == diagonal && entry->num == 0 ? &one : entry, meter);
    }
    checkpoint(3 * static_cast<double>(cols.size()));
  }
}

void transpose(fmpq_mat_t to, const fmpq_mat_t a) {
  require_distinct(to, a);
  require_shape(to, fmpq_mat_ncols(a), fmpq_mat_nrows(a));
  const Session session;
  Meter meter;
  for (Index i = 0; i < fmpq_mat_nrows(to); ++i) {
    for (Index j = 0; j < fmpq_mat_ncols(to); ++j) {
      assign(fmpq_mat_entry(to, i, j), fmpq_mat_entry(a, j, i), meter);
    }
    checkpoint(3 * static_cast<double>(fmpq_mat_ncols(to)));
  }
}

// The rows of `a` and the columns of `b` are cleared of denominators, so that each entry of the
// product is a sum of integers, and needs one gcd.
void submul(fmpq_mat_t c, const fmpq_mat_t a, const fmpq_mat_t b) {
  require_distinct(c, a);
  require_distinct(c, b);
  const Index depth = fmpq_mat_ncols(a);
  require_shape(a, fmpq_mat_nrows(c), depth);
  require_shape(b, depth, fmpq_mat_ncols(c));
  const Session session;
  Meter meter;
  RationalMatrix columns(fmpq_mat_ncols(b), depth);
  transpose(columns.get(), b);
  const ScaledMatrix left(a, meter, ScaledMatrix::Contents::kNone);
  const ScaledMatrix right(columns.get(), meter, ScaledMatrix::Contents::kNone);
  const Index limbs = std::max(left.integers.bits(), right.integers.bits()) / 64 + 1;
  const RationalMatrix product(1, 1);
  fmpq* const sum = product.at(0, 0);
  for (Index i = 0; i < fmpq_mat_nrows(c); ++i) {
    for (Index j = 0; j < fmpq_mat_ncols(c); ++j) {
      meter.multiply(static_cast<double>(depth) + tuning::kGcdProducts, limbs);
      fmpq_zero(sum);
      for (Index k = 0; k < depth; ++k) {
        fmpz_addmul(fmpq_numref(sum), left.integers.at(i, k), right.integers.at(j, k));
      }
      rescale(fmpq_mul, sum, left.row_scales.at(0, i), meter);
      rescale(fmpq_mul, sum, right.row_scales.at(0, j), meter);
      rescale(fmpq_sub, fmpq_mat_entry(c, i, j), sum, meter);
    }
  }
}

}  // namespace rpm
