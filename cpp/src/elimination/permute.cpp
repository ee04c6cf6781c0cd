#include "elimination/permute.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/scratch.hpp"

namespace rpm {
namespace {

// Exchanges two windows of one shape.
void swap_windows(const Field& field, Window x, Window y) {
  const ScratchWindow spare(field, x.rows, x.cols);
  field.copy(spare, x);
  field.copy(x, y);
  field.copy(y, spare);
}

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

void permute_labels(Index* labels, const Index* order, Index count) {
  const ScratchIndices before(count);
  std::copy_n(labels, count, before.data());
  for (Index i = 0; i < count; ++i) {
    labels[i] = before.data()[order[i]];
  }
}

void permute_rows(const Field& field, Window x, const Index* order) {
  if (x.empty()) {
    return;
  }
  const ScratchWindow spare(field, 1, x.cols);
  const Scratch marks(x.rows);
  bool* placed = marks.as<bool>();
  std::fill_n(placed, x.rows, false);
  for (Index start = 0; start < x.rows; ++start) {
    if (placed[start] || order[start] == start) {
      continue;
    }
    field.copy(spare, x.row(start));
    for (Index i = start; !placed[i]; i = order[i]) {
      field.copy(x.row(i), order[i] == start ? Window(spare) : x.row(order[i]));
      placed[i] = true;
    }
  }
}

void permute_columns(const Field& field, Window x, const Index* order) {
  Index moved = x.empty() ? 0 : x.cols;
  while (moved > 0 && order[moved - 1] == moved - 1) {
    --moved;
  }
  field.gather_columns(x.col_range(0, moved), x.col_range(0, moved), order);
}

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
