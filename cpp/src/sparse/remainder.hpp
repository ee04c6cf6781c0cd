// What remains of a sparse matrix in the course of its elimination.
#pragma once

#include <utility>

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

// A smaller matrix on some of the lines of the first one, or its transpose.
class Remainder {
 public:
  // `a` outlives this object.
  explicit Remainder(const SparseMatrix& a) : matrix_(&a) {}

  [[nodiscard]] const SparseMatrix& matrix() const { return *matrix_; }

  // Where an entry was in the first matrix.
  [[nodiscard]] std::pair<Index, Index> origin(Index i, Index j) const {
    return is_transposed_ ? std::pair(label(cols_, j), label(rows_, i))
                          : std::pair(label(rows_, i), label(cols_, j));
  }

  void become_transpose(SparseMatrix transpose);
  // Becomes a matrix on those of its rows and columns.
  void become(SparseMatrix smaller, Array<Index> rows, Array<Index> cols);
  // Drops the rows and columns of zeros, if they are enough to give a wrong idea of the shape.
  void drop_empty_lines(Meter& meter);

 private:
  static Index label(const Array<Index>& labels, Index line) {
    return labels.empty() ? line : labels[line];
  }

  const SparseMatrix* matrix_;
  SparseMatrix owned_;
  Array<Index> rows_;  // empty as long as they are 0, 1, 2, ...
  Array<Index> cols_;
  bool is_transposed_ = false;
};

}  // namespace rpm
