// The symmetric factorization of structured/ldlt.cpp, a row at a time.
//
// What the earlier pivots leave of row i is A[i] - L[i] * D * L^T. Its first entry is the pivot
// (i, j), and it gives column j of L. If j > i, column i comes from what they leave of row j, less
// the multiple of column j that its corner calls for: half of it, or in characteristic 2 all of it,
// and then the corner stays in D.
#include <stdexcept>

#include "rpm/sparse_structured.hpp"
#include "sparse/accumulator.hpp"
#include "sparse/dense.hpp"
#include "sparse/rearrange.hpp"

namespace rpm {
namespace {

template <class Scalars>
class Symmetric {
 public:
  Symmetric(const Scalars& s, const SparseMatrix& a, Meter& meter)
      : s_(s),
        a_(a),
        meter_(meter),
        row_(s, a.cols, meter),
        columns_(a.field, a.cols),
        d_(a.field, a.cols),
        found_as_(a.cols, -1),
        uses_(a.cols),
        pivot_(s),
        factor_(s),
        half_(s) {
    if constexpr (!Scalars::kIsBit) {
      s.set_one(pivot_);
      s.set_one(factor_);
      s.set_one(half_);
      s.negate(half_);
      s.submul(factor_, half_, pivot_);
      is_even_ = s.is_zero(factor_);
      s.invert(half_, is_even_ ? pivot_ : factor_);
    }
  }

  std::optional<SparseSymmetric> run(double limit) {
    for (Index i = 0; i < a_.cols; ++i) {
      if (meter_.spent() > limit) {
        return std::nullopt;
      }
      report_progress(static_cast<double>(i) / static_cast<double>(a_.cols));
      if (found_as_[i] < 0) {
        step(i);
      }
    }
    const std::vector<Index> all = identity_order(a_.cols);
    return SparseSymmetric{transposed(taken(columns_, found_as_, all, Part::kAll, meter_), meter_),
                           taken(d_, found_as_, all, Part::kAll, meter_)};
  }

 private:
  // Only the entries from column `first` on are computed, since the others are zero.
  void reduce(Index i, Index first) {
    const auto from = [&](const SparseMatrix& m, Index row) {
      const Index* const columns = m.columns.data();
      return std::lower_bound(columns + m.starts[row], columns + m.starts[row + 1], first) -
             columns;
    };
    for (Index k = from(a_, i); k < a_.starts[i + 1]; ++k) {
      row_.set(a_.columns[k], value_of(s_, a_, k));
    }
    for (const auto& [c, place] : uses_[i]) {
      for (Index k = d_.starts[c]; k < d_.starts[c + 1]; ++k) {
        const Index other = found_as_[d_.columns[k]];
        s_.copy(factor_, value_of(s_, d_, k));
        s_.scale(factor_, value_of(s_, columns_, place));
        row_.submul(factor_, columns_, from(columns_, other), columns_.starts[other + 1]);
      }
    }
    uses_[i] = {};
  }

  // Moves the row, over the pivot, to column j of L. The row of D with that number is complete.
  void end_column(Index j) {
    s_.invert(factor_, pivot_);
    row_.move_to(columns_, factor_);
    found_as_[j] = columns_.rows();
    columns_.end_row();
    d_.end_row();
  }

  void step(Index i) {
    reduce(i, i);
    const Index start = columns_.rows();
    if (row_.empty()) {
      s_.set_one(pivot_);
      row_.set(i, pivot_);
      end_column(i);
      return;
    }
    const Index j = row_.first();
    s_.copy(pivot_, row_.at(j));
    append(s_, d_, i, pivot_);
    if (j == i) {
      end_column(i);
    } else {
      pair(i, j);
    }
    for (Index c = start; c < columns_.rows(); ++c) {
      meter_.spend(tuning::kSparseRowCost, 4 * (columns_.starts[c + 1] - columns_.starts[c]));
      for (Index k = columns_.starts[c]; k < columns_.starts[c + 1]; ++k) {
        if (found_as_[columns_.columns[k]] < 0) {
          uses_[columns_.columns[k]].emplace_back(c, k);
        }
      }
    }
  }

  void pair(Index i, Index j) {
    s_.invert(factor_, pivot_);
    const Index begin = columns_.entries();
    row_.move_to(columns_, factor_);
    found_as_[j] = columns_.rows();
    columns_.end_row();
    reduce(j, i);
    if (row_.has(j)) {
      if (is_even_) {
        append(s_, d_, j, row_.at(j));
      }
      s_.copy(factor_, row_.at(j));
      s_.scale(factor_, half_);
      row_.submul(factor_, columns_, begin, columns_.entries());
    }
    d_.end_row();
    append(s_, d_, j, pivot_);
    end_column(i);
  }

  const Scalars s_;
  const SparseMatrix& a_;
  Meter& meter_;
  Accumulator<Scalars> row_;
  SparseMatrix columns_;  // of L, in the order that they were found
  SparseMatrix d_;        // the rows of D, in the same order
  std::vector<Index> found_as_;
  // For each row of L that is still needed: the column of each entry, as found, and its place.
  Array<Array<std::pair<Index, Index>>> uses_;
  Scalar<Scalars> pivot_;
  Scalar<Scalars> factor_;
  Scalar<Scalars> half_;  // or 1, in characteristic 2
  bool is_even_ = true;
};

}  // namespace

std::optional<SparseSymmetric> sparse_ldlt(const SparseMatrix& a, bool may_decline) {
  const Session session;
  check(a);
  Meter meter;
  if (a.rows() != a.cols || !(a == transposed(a, meter))) {
    throw std::invalid_argument("the matrix must be symmetric");
  }
  const bool has_rival = may_decline && dense_fits(a.field, a.rows(), a.cols);
  const double limit = has_rival ? meter.spent() + dense_cost(a.field, a.rows(), a.cols) : INFINITY;
  return with_scalars(a, meter, [&](const auto& s) { return Symmetric(s, a, meter).run(limit); });
}

}  // namespace rpm
