#include "elimination/pivot_moves.hpp"

#include <algorithm>
#include <numeric>

#include "elimination/permute.hpp"
#include "runtime/scratch.hpp"

namespace rpm {
namespace {

// The order that brings the last `count` of `size` items to the front.
class Rotation {
 public:
  Rotation(Index size, Index count) : order_(size) {
    std::iota(order(), order() + count, size - count);
    std::iota(order() + count, order() + size, 0);
  }
  [[nodiscard]] Index* order() const { return order_.data(); }

 private:
  ScratchIndices order_;
};

}  // namespace

void rotate_rows(const Problem& problem, Index k, Index start, Index count) {
  if (start > k && count > 0) {
    const Index size = start + count - k;
    permute_rows(problem.field, problem.a.row_range(k, size), Rotation(size, count).order());
    std::rotate(problem.rows + k, problem.rows + start, problem.rows + start + count);
  }
}

void rotate_columns(const Problem& problem, Index k, Index start, Index count) {
  if (start > k && count > 0) {
    const Index size = start + count - k;
    permute_columns(problem.field, problem.a.col_range(k, size), Rotation(size, count).order());
    std::rotate(problem.cols + k, problem.cols + start, problem.cols + start + count);
  }
}

void place_pivot(const Problem& problem, Index k, Index i, Index j, Index end,
                 const Options& options) {
  const auto& [field, a, rows, cols, inverses] = problem;
  if (options.row_move == Move::kRotation) {
    rotate_rows(problem, k, i, 1);
  } else if (i != k) {
    swap_windows(field, a.row(k), a.row(i));
    std::swap(rows[k], rows[i]);
  }
  if (options.column_move == Move::kRotation) {
    rotate_columns(problem, k, j, 1);
  } else if (j != k) {
    swap_windows(field, a.column(k), a.column(j));
    std::swap(cols[k], cols[j]);
  }
  field.invert(inverses.column(k), a.entry(k, k));
  field.scale(a.sub(k + 1, k, end - k - 1, 1), inverses.column(k));
}

void reset_labels(const Problem& problem) {
  std::iota(problem.rows, problem.rows + problem.a.rows, 0);
  std::iota(problem.cols, problem.cols + problem.a.cols, 0);
}

}  // namespace rpm
