// Which steps of an elimination of an image of a matrix may differ from those of the matrix itself.
//
// An image is the matrix modulo a prime, or evaluated at a point. After k - 1 pivots, each
// remaining entry is a minor of size k divided by the minor D_(k-1) of those pivots, and pivot k is
// the first non-zero entry in an order that they fix. Suppose that the two eliminations first
// differ at step k. Then D_(k-1) is not zero in the image, so the remaining entries there are the
// images of the true ones, and a true zero is a zero there too. The true elimination therefore has
// a pivot k, and the image misses it for one reason only:
//
//   D_k vanishes in the image, where D_k is a non-zero minor on the k - 1 common pivots, one more
//   row and one more column.
//
// The step k and the minor D_k are the same for all images that give the same wrong outcome.
#pragma once

#include <vector>

#include "rpm/pluq.hpp"
#include "runtime/session.hpp"

namespace rpm {

class Doubt {
 public:
  Doubt(Index rows, Index cols, const Options& options)
      : options_(options), rows_(rows), cols_(cols) {}

  // Notes a non-zero entry of the true matrix. All are noted before the other methods are called.
  void mark_nonzero(Index i, Index j) { rows_[i] = cols_[j] = 1; }
  // The same for a dense matrix, given a test of its entries. Each line is read only up to its
  // first non-zero entry.
  template <class IsNonzero>
  void mark_nonzeros(const IsNonzero& is_nonzero) {
    const auto m = static_cast<Index>(rows_.size());
    const auto n = static_cast<Index>(cols_.size());
    for (Index line = 0; line < m + n; ++line) {
      const bool is_row = line < m;
      const char& known = is_row ? rows_[line] : cols_[line - m];
      for (Index t = 0; t < (is_row ? n : m) && known == 0; ++t) {
        const Index i = is_row ? line : t;
        const Index j = is_row ? t : line - m;
        if (is_nonzero(i, j)) {
          mark_nonzero(i, j);
        }
      }
      checkpoint(static_cast<double>(is_row ? n : m));
    }
  }
  [[nodiscard]] const std::vector<char>& nonzero_rows() const { return rows_; }
  [[nodiscard]] const std::vector<char>& nonzero_cols() const { return cols_; }

  // The last step, counted from 1, that takes for zero an entry which is only known to be zero in
  // the image; 0 if there is none, which proves the outcome. Finding that nothing remains is step
  // rank + 1. Only the pivots' own rows and columns are read.
  [[nodiscard]] Index steps(const Pivots& pivots) const;
  // The same, among the steps that find a pivot.
  [[nodiscard]] Index pivot_steps(const Pivots& pivots) const;

 private:
  Options options_;
  std::vector<char> rows_;
  std::vector<char> cols_;
};

inline bool same_pivots(const Pivots& a, const Pivots& b) {
  return a.rank == b.rank && a.rows == b.rows && a.cols == b.cols;
}

}  // namespace rpm
