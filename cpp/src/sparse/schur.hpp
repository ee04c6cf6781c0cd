// The Schur complement of some pivots of a sparse matrix.
//
// The rows of the pivots start in distinct columns. They are first reduced by one another, from the
// right, and scaled to start with 1; what is then left of the one that starts in column j, in the
// columns with no pivot, is its *tail*. Any other row x reduces to
//
//   (x in the columns with no pivot) - sum over the pivots' columns j of x[j] * (tail of j),
//
// which takes one step for each entry of x. A row that reduces to zero costs no more than another.
#pragma once

#include <optional>

#include "sparse/echelon.hpp"

namespace rpm {

class Schur {
 public:
  // Row row_at[j] of `pivots` starts in column j, unless that is kNoRow. `rows` are the rows of `a`
  // to reduce. All of them outlive this object.
  Schur(const SparseMatrix& pivots, const Array<Index>& row_at, const SparseMatrix& a,
        const Array<Index>& rows);

  // The columns with no pivot, which are those of the complement.
  [[nodiscard]] const Array<Index>& columns() const { return free_; }

  // Both leave out the rows that reduce to zero, and list the others in `kept`. The first gives up
  // once the meter passes `limit`. The second is for finite fields, and may have rows to spare.
  std::optional<SparseMatrix> sparse(Array<Index>& kept, double limit, Meter& meter) const;
  Matrix dense(Array<Index>& kept) const;

 private:
  template <class Scalars>
  std::optional<SparseMatrix> sparse(const Scalars& s, Array<Index>& kept, double limit,
                                     Meter& meter) const;
  class Strip;

  const SparseMatrix& pivots_;
  const Array<Index>& row_at_;
  const SparseMatrix& a_;
  const Array<Index>& rows_;
  Array<Index> free_;
  Array<Index> leading_;  // the columns with a pivot, from right to left
  // The place of each column in `free_` or, if it has a pivot, -1 minus its place in `leading_`.
  Array<Index> place_;
};

// The expected nanoseconds of Schur::dense(), for that many entries read and that many columns.
double dense_schur_cost(const Field& field, Index entries, Index cols);

}  // namespace rpm
