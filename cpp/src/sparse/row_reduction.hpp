// The textbook sparse elimination: each row is reduced by the earlier ones until its first entry is
// in a new column. Those positions are the ones of the rank profile matrix.
#pragma once

#include <memory>

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

// It can be stopped after any row, and taken up again.
class RowReduction {
 public:
  // A row that reduces to zero is the dearest, as it meets a long chain of earlier ones. If
  // `shortens`, each row that is used is first reduced in full by the later ones, and kept so: path
  // compression. That suits a tall matrix. The references outlive the object.
  static std::unique_ptr<RowReduction> of(const SparseMatrix& a, bool shortens, Meter& meter);
  virtual ~RowReduction() = default;

  // Reduces at least one row, and goes on until none is left or the meter passes `limit`.
  virtual void advance(double limit) = 0;
  // The reduced rows, among some that are no longer used, and the one that starts in each column.
  [[nodiscard]] virtual const SparseMatrix& reduced() const = 0;
  [[nodiscard]] virtual const Array<Index>& row_at() const = 0;

  [[nodiscard]] Index rows_done() const { return next_; }
  [[nodiscard]] const Array<std::pair<Index, Index>>& pivots() const { return pivots_; }

 protected:
  Index next_ = 0;
  Array<std::pair<Index, Index>> pivots_;
};

}  // namespace rpm
