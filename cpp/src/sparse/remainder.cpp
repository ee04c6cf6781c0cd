#include "sparse/remainder.hpp"

#include <algorithm>

#include "tuning/sparse.hpp"

namespace rpm {

void Remainder::become_transpose(SparseMatrix transpose) {
  owned_ = std::move(transpose);
  matrix_ = &owned_;
  rows_.swap(cols_);
  is_transposed_ = !is_transposed_;
}

void Remainder::become(SparseMatrix smaller, Array<Index> rows, Array<Index> cols) {
  owned_ = std::move(smaller);
  matrix_ = &owned_;
  std::transform(rows.begin(), rows.end(), rows.begin(), [&](Index i) { return label(rows_, i); });
  std::transform(cols.begin(), cols.end(), cols.begin(), [&](Index j) { return label(cols_, j); });
  rows_ = std::move(rows);
  cols_ = std::move(cols);
}

void Remainder::drop_empty_lines(Meter& meter) {
  const SparseMatrix& a = *matrix_;
  Array<char> is_used(a.cols);
  for (const Index j : a.columns) {
    is_used[j] = 1;
  }
  Index height = 0;
  for (Index i = 0; i < a.rows(); ++i) {
    height += a.starts[i] < a.starts[i + 1] ? 1 : 0;
  }
  const Index width = std::count(is_used.begin(), is_used.end(), 1);
  meter.spend(static_cast<double>(a.entries() + a.rows() + a.cols), 0);
  const auto is_full = [](Index used, Index size) {
    return static_cast<double>(used) >= tuning::kFullEnough * static_cast<double>(size);
  };
  if (is_full(height, a.rows()) && is_full(width, a.cols)) {
    return;
  }
  SparseMatrix smaller = matrix_ == &owned_ ? std::move(owned_) : SparseMatrix(a);
  Array<Index> rows;
  Array<Index> cols;
  Array<Index> place(is_used.size());
  for (Index j = 0; j < smaller.cols; ++j) {
    place[j] = static_cast<Index>(cols.size());
    if (is_used[j] != 0) {
      cols.push_back(j);
    }
  }
  for (Index i = 0; i < smaller.rows(); ++i) {
    if (smaller.starts[i] < smaller.starts[i + 1]) {
      rows.push_back(i);
    }
  }
  for (Index& j : smaller.columns) {
    j = place[j];
  }
  smaller.cols = width;
  smaller.starts.erase(std::unique(smaller.starts.begin(), smaller.starts.end()),
                       smaller.starts.end());
  meter.spend(tuning::kSparsePassCost / 2 * static_cast<double>(smaller.entries()), 0);
  become(std::move(smaller), std::move(rows), std::move(cols));
}

}  // namespace rpm
