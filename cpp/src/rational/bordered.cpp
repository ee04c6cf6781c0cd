// The long entries are left out of an invertible block A11. With [Y | y] = A11^-1 [A12 | b1],
//
//   (A22 - A21 Y) x2 = b2 - A21 y,      x1 = y - Y x2.
//
// So the large system has a short matrix, and the one with long entries is small.
#include "rational/bordered.hpp"

#include <algorithm>

#include "rational/modular/eliminations.hpp"

namespace rpm {
namespace {

using Lines = std::vector<Index>;

// The lines whose longest entry is not far above the median of those.
Lines short_lines(const Lines& limbs) {
  const auto count = static_cast<Index>(limbs.size());
  Lines sorted = limbs;
  std::nth_element(sorted.begin(), sorted.begin() + count / 2, sorted.end());
  const Index most =
      sorted[count / 2] * (tuning::kLongLineFactor + count / tuning::kLongLineFactor);
  Lines lines;
  for (Index line = 0; line < count; ++line) {
    if (limbs[line] <= most) {
      lines.push_back(line);
    }
  }
  return lines;
}

// The lines below `count` that are not in `block`.
Lines others(const Lines& block, Index count) {
  Lines lines = identity_order(count);
  for (const Index line : block) {
    lines[line] = -1;
  }
  lines.erase(std::remove(lines.begin(), lines.end(), -1), lines.end());
  return lines;
}

class Block : public RationalMatrix {
 public:
  Block(const fmpq_mat_t a, const Lines& rows, const Lines& cols)
      : RationalMatrix(static_cast<Index>(rows.size()), static_cast<Index>(cols.size())) {
    take(get(), a, rows, cols);
  }
};

bool solve_around(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b, const Lines& rows,
                  const Lines& cols) {
  const Lines rest_rows = others(rows, fmpq_mat_nrows(a));
  const Lines rest_cols = others(cols, fmpq_mat_ncols(a));
  const Lines sides = identity_order(fmpq_mat_ncols(b));
  const Block a11(a, rows, cols);
  Block y12(a, rows, rest_cols);
  Block x1(b, rows, sides);
  rational_solve(y12.get(), a11.get(), Block(a, rows, rest_cols).get());
  rational_solve(x1.get(), a11.get(), Block(b, rows, sides).get());
  const Block a21(a, rest_rows, cols);
  Block a22(a, rest_rows, rest_cols);
  Block b2(b, rest_rows, sides);
  submul(a22.get(), a21.get(), y12.get());
  submul(b2.get(), a21.get(), x1.get());
  RationalMatrix x2(static_cast<Index>(rest_cols.size()), fmpq_mat_ncols(b));
  if (!rational_solve(x2.get(), a22.get(), b2.get())) {
    return false;
  }
  submul(x1.get(), y12.get(), x2.get());
  for (const auto& [part, lines] :
       {std::pair<RationalMatrix*, const Lines*>(&x1, &cols), {&x2, &rest_cols}}) {
    for (Index k = 0; k < static_cast<Index>(lines->size()); ++k) {
      for (const Index t : sides) {
        fmpq_swap(fmpq_mat_entry(x, (*lines)[k], t), part->at(k, t));
      }
    }
  }
  return true;
}

}  // namespace

std::optional<bool> solve_bordered(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b) {
  const Index n = fmpq_mat_ncols(a);
  if (n < tuning::kLongLineShare) {
    return std::nullopt;
  }
  Lines row_limbs(n, 1);
  Lines col_limbs(n, 1);
  bool has_long = false;
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < n; ++j) {
      if (const Index limbs = limbs_of(fmpq_mat_entry(a, i, j)); limbs > 1) {
        row_limbs[i] = std::max(row_limbs[i], limbs);
        col_limbs[j] = std::max(col_limbs[j], limbs);
        has_long |= limbs > tuning::kLongLineFactor;
      }
    }
    checkpoint(static_cast<double>(n));
  }
  if (!has_long) {
    return std::nullopt;
  }
  // Leaving out either the long rows or the long columns is enough.
  Lines rows = short_lines(row_limbs);
  Lines cols = short_lines(col_limbs);
  const auto left_out = [n](const Lines& lines) {
    return static_cast<Index>(lines.size()) == n ? n : n - static_cast<Index>(lines.size());
  };
  if (std::min(left_out(rows), left_out(cols)) * tuning::kLongLineShare > n) {
    return std::nullopt;
  }
  (left_out(rows) <= left_out(cols) ? cols : rows) = identity_order(n);
  Pivots block = eliminate_modulo(Block(a, rows, cols).get(), next_prime(kNarrowPrimes), {}).pivots;
  if (block.rank == 0) {
    return std::nullopt;
  }
  block.rows.resize(block.rank);
  block.cols.resize(block.rank);
  for (Index k = 0; k < block.rank; ++k) {
    block.rows[k] = rows[block.rows[k]];
    block.cols[k] = cols[block.cols[k]];
  }
  return solve_around(x, a, b, block.rows, block.cols);
}

}  // namespace rpm
