#include "sparse/row_reduction.hpp"

#include "sparse/echelon.hpp"

namespace rpm {
namespace {

template <class Scalars>
class RowReductionOver final : public RowReduction {
 public:
  RowReductionOver(const Scalars& s, const SparseMatrix& a, bool shortens, Meter& meter)
      : s_(s),
        a_(a),
        meter_(meter),
        echelon_(s, a.field, a.cols),
        row_(s, a.cols, meter),
        inverse_(s),
        short_at_(shortens ? a.cols : 0, -1) {}

  void advance(double limit) override {
    do {
      reduce(next_++);
      // Once every column has a pivot, all the other rows reduce to zero.
      next_ = rank() == a_.cols ? a_.rows() : next_;
    } while (next_ < a_.rows() && meter_.spent() <= limit);
  }

  [[nodiscard]] const SparseMatrix& reduced() const override { return echelon_.rows; }
  [[nodiscard]] const Array<Index>& row_at() const override { return echelon_.row_at; }

 private:
  [[nodiscard]] Index rank() const { return static_cast<Index>(pivots_.size()); }
  [[nodiscard]] bool has_pivot(Index j) const { return echelon_.row_at[j] != kNoRow; }

  void reduce(Index i) {
    const Index begin = a_.starts[i];
    const Index end = a_.starts[i + 1];
    if (begin < end && !has_pivot(a_.columns[begin])) {
      copy_row(echelon_.rows, a_, i);
      pivots_.emplace_back(i, echelon_.end_row());
      return;
    }
    if (short_at_.empty()) {
      for (row_.load(a_, i); !row_.empty() && has_pivot(row_.first());) {
        echelon_.cancel(row_, row_.first());
      }
    } else {
      std::for_each(a_.columns.data() + begin, a_.columns.data() + end,
                    [&](Index j) { shorten(j); });
      row_.load(a_, i);
      cancel_all(a_, begin, end);
    }
    if (!row_.empty()) {
      row_.move_to(echelon_.rows);
      pivots_.emplace_back(i, echelon_.end_row());
    }
  }

  void copy_row(SparseMatrix& to, const SparseMatrix& from, Index i) {
    for (Index k = from.starts[i]; k < from.starts[i + 1]; ++k) {
      append(s_, to, from.columns[k], value_of(s_, from, k));
    }
    meter_.spend(
        tuning::kSparseRowCost + 2 * static_cast<double>(from.starts[i + 1] - from.starts[i]), 0);
  }

  // Clears the working row in those columns that have a pivot. Their rows are short, so none of
  // them touches another such column.
  void cancel_all(const SparseMatrix& from, Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      if (has_pivot(from.columns[k])) {
        echelon_.cancel(row_, from.columns[k]);
      }
    }
  }

  // A row is short if it is zero in the columns of all the other pivots. This makes the one that
  // starts in that column so, after the rows that it needs, which start further right.
  void shorten(Index column) {
    if (!has_pivot(column) || short_at_[column] == rank()) {
      return;
    }
    const SparseMatrix& rows = echelon_.rows;
    for (stack_.push_back(column); !stack_.empty();) {
      const Index j = stack_.back();
      const std::size_t depth = stack_.size();
      const Index row = echelon_.row_at[j];
      const Index begin = rows.starts[row] + 1;
      const Index end = short_at_[j] == rank() ? begin : rows.starts[row + 1];
      bool is_short = true;
      for (Index k = begin; k < end; ++k) {
        if (const Index other = rows.columns[k]; has_pivot(other)) {
          is_short = false;
          if (short_at_[other] != rank()) {
            stack_.push_back(other);
          }
        }
      }
      meter_.spend(tuning::kSparseRowCost + static_cast<double>(end - begin), 0);
      if (stack_.size() > depth) {
        continue;
      }
      if (!is_short) {
        row_.load(rows, row);
        cancel_all(rows, begin, end);
        s_.invert(inverse_, row_.at(j));
        row_.move_to(echelon_.rows, inverse_);
        echelon_.end_row();
        drop_unused(end - begin + 1);
      }
      short_at_[j] = rank();
      stack_.pop_back();
    }
  }

  // Notes that a row of that length was replaced. Once such rows outweigh the rest, they are freed.
  void drop_unused(Index length) {
    unused_ += length;
    if (2 * unused_ < echelon_.rows.entries() + a_.cols) {
      return;
    }
    const SparseMatrix old = echelon_.restart();
    for (const auto& [row, j] : pivots_) {
      copy_row(echelon_.rows, old, echelon_.row_at[j]);
      echelon_.end_row();
    }
    unused_ = 0;
  }

  const Scalars s_;
  const SparseMatrix& a_;
  Meter& meter_;
  Echelon<Scalars> echelon_;
  Accumulator<Scalars> row_;
  Scalar<Scalars> inverse_;
  Array<Index> short_at_;  // for each column, the rank when its row was last known to be short
  Array<Index> stack_;
  Index unused_ = 0;
};

}  // namespace

std::unique_ptr<RowReduction> RowReduction::of(const SparseMatrix& a, bool shortens, Meter& meter) {
  return with_scalars(a, meter, [&](const auto& s) -> std::unique_ptr<RowReduction> {
    return std::make_unique<RowReductionOver<std::decay_t<decltype(s)>>>(s, a, shortens, meter);
  });
}

}  // namespace rpm
