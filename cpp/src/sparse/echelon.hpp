// Sparse rows with distinct first columns, by which other rows are reduced.
#pragma once

#include "sparse/accumulator.hpp"

namespace rpm {

inline constexpr Index kNoRow = -1;

template <class Scalars>
class Echelon {
 public:
  using Word = typename Scalars::Word;

  Echelon(const Scalars& s, const FieldPtr& field, Index cols)
      : rows(field, cols), row_at(cols, kNoRow), s_(s), factor_(s) {}

  // Clears entry j of the row, with the row that starts there. Returns the multiplier, which lasts
  // until the next call.
  const Word* cancel(Accumulator<Scalars>& row, Index j) {
    const Index k = row_at[j];
    const Index begin = rows.starts[k];
    if constexpr (!Scalars::kIsBit) {
      // Many rows are never used, so an inverse waits until it is.
      inverses_.resize(rows.rows() * s_.width());
      Word* const inverse = inverses_.data() + k * s_.width();
      if (s_.is_zero(inverse)) {
        s_.invert(inverse, value_of(s_, rows, begin));
      }
      s_.copy(factor_, row.at(j));
      s_.scale(factor_, inverse);
    }
    row.clear(j);
    row.submul(factor_, rows, begin + 1, rows.starts[k + 1]);
    return factor_;
  }

  // Ends the last of `rows`, which is not empty. It takes the place of any that starts in the same
  // column, which is returned.
  Index end_row() {
    const Index j = rows.columns[rows.starts.back()];
    row_at[j] = rows.rows();
    rows.end_row();
    return j;
  }

  // Takes out all the rows. Each that is still wanted must be added again.
  SparseMatrix restart() {
    inverses_.clear();
    return std::exchange(rows, SparseMatrix(rows.field, rows.cols));
  }

  SparseMatrix rows;
  Array<Index> row_at;  // for each column, the row that starts there, or kNoRow

 private:
  const Scalars s_;
  Array<Word> inverses_;
  Scalar<Scalars> factor_;
};

}  // namespace rpm
