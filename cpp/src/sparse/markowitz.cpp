// A pivot in a row of r entries and a column of c changes (r - 1)(c - 1) others: Markowitz's count.
// Two candidates are compared, the best of a shortest row and of a shortest column. So a line with
// one entry always goes first, and a triangle in any order costs no arithmetic.
//
// The dense elimination takes over once a pivot costs more here than it would save there.
#include "sparse/markowitz.hpp"

#include <type_traits>

#include "sparse/active_row.hpp"
#include "sparse/dense.hpp"

namespace rpm {
namespace {

template <class Scalars>
class Markowitz final : public FreeElimination {
 public:
  Markowitz(const Scalars& s, const SparseMatrix& a, Meter& meter, const Steering& steering)
      : s_(s), a_(a), meter_(meter), dense_weight_(steering.dense_weight), factor_(s) {}

  std::optional<FreeFactors> advance(double limit) override {
    if (!by_length_ && !start(limit)) {
      return std::nullopt;
    }
    const auto most = static_cast<double>(std::min(a_.rows(), a_.cols));
    while (by_length_->size() > 0) {
      const Index m = by_length_->size();
      const Index n = by_count_->size();
      const Candidate pivot = choose();
      const double dense = dense_cost_of(m, n);
      // Pivots seldom get cheaper, until few are left.
      const double sparse = recent_cost_ * static_cast<double>(std::min(m, n)) / 2;
      if (pivot.count > 0 && recent_cost_ > dense - dense_cost_of(m - 1, n - 1) && fits(m, n)) {
        if (meter_.spent() + dense > limit) {
          return std::nullopt;
        }
        finish_densely();
        break;
      }
      if (meter_.spent() + std::min(dense, sparse) > limit) {
        return std::nullopt;
      }
      const double before = meter_.spent();
      eliminate(pivot.row, pivot.column);
      recent_cost_ += (meter_.spent() - before - recent_cost_) / tuning::kFreeMemory;
      if (factors_.pivots.rank % 64 == 0) {
        report_progress(static_cast<double>(factors_.pivots.rank) / most);
      }
    }
    return std::move(factors_);
  }

 private:
  using Word = typename Scalars::Word;
  using Row = ActiveRow<Scalars>;
  static constexpr double kEntryCost =
      Scalars::kCost * (std::is_same_v<Scalars, FieldScalars> ? 1 : tuning::kFreeEntryShare);

  struct Candidate {
    double count = INFINITY;
    Line row = 0;
    Line column = 0;
  };

  bool start(double limit) {
    const double cost =
        tuning::kFreeStartPasses * tuning::kSparsePassCost * static_cast<double>(a_.entries());
    const auto most = static_cast<double>(std::min({a_.rows(), a_.cols, a_.entries()}));
    if (meter_.spent() + cost + tuning::kFreePivotCost * most > limit) {
      return false;
    }
    const auto lines = static_cast<double>(a_.rows() + a_.cols);
    const double bytes = 160 * lines + 16 * static_cast<double>(a_.entries());
    if (lines > INT32_MAX) {
      throw OutOfMemory(bytes);
    }
    require_memory(bytes);
    rows_.resize(a_.rows());
    holders_.resize(a_.cols);
    counts_.resize(a_.cols);
    in_pivot_.resize(a_.cols);
    seen_.resize(a_.cols);
    spread_.resize(a_.cols * s_.width());
    by_length_.emplace(a_.rows(), a_.cols);
    by_count_.emplace(a_.cols, a_.rows());
    for (const Index j : a_.columns) {
      ++counts_[j];
    }
    for (Index j = a_.cols - 1; j >= 0; --j) {
      holders_[j].reserve(counts_[j]);
      by_count_->set(static_cast<Line>(j), counts_[j]);
      checkpoint(tuning::kSparseRowCost);
    }
    for (Index i = a_.rows() - 1; i >= 0; --i) {
      Row& row = rows_[i];
      row.reserve(s_, a_.starts[i + 1] - a_.starts[i]);
      for (Index k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
        s_.copy(row.add(s_, static_cast<Line>(a_.columns[k])), value_of(s_, a_, k));
        holders_[a_.columns[k]].push_back(static_cast<Line>(i));
      }
      by_length_->set(static_cast<Line>(i), row.size());
      meter_.spend(tuning::kFreeStartPasses * tuning::kSparsePassCost * row.size(), 0);
    }
    factors_.lower = SparseMatrix(a_.field, a_.rows());
    factors_.upper = SparseMatrix(a_.field, a_.cols);
    factors_.inverses = SparseMatrix(a_.field, 1);
    return true;
  }

  [[nodiscard]] double dense_cost_of(Index m, Index n) const {
    return Scalars::kIsFinite ? dense_weight_ * dense_cost(a_.field, m, n) : INFINITY;
  }

  // The system is asked again only when the matrix has shrunk by a tenth.
  bool fits(Index m, Index n) {
    const double area = static_cast<double>(m) * static_cast<double>(n);
    if (area > 0.9 * refused_area_) {
      return false;
    }
    refused_area_ = dense_fits(a_.field, m, n) ? refused_area_ : area;
    return refused_area_ != area;
  }

  // The rows with an entry in a column. Those that have lost it are dropped only now.
  const std::vector<Line>& holders(Line j) {
    std::vector<Line>& list = holders_[j];
    const auto drop = [&](double cost, const auto& is_stale) {
      if (list.size() != counts_[j]) {
        meter_.spend(cost * static_cast<double>(list.size()), 0);
        list.erase(std::remove_if(list.begin(), list.end(), is_stale), list.end());
      }
    };
    drop(tuning::kSparseWordCost, [&](Line i) { return rows_[i].size() == 0; });
    drop(tuning::kFreeRowCost, [&](Line i) { return rows_[i].find(j) == rows_[i].size(); });
    if (list.size() != counts_[j]) {  // a row has lost it and gained it again
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    return list;
  }

  // Ties go to the diagonal, which keeps a symmetric pattern so. Among fractions, 1 and -1 are
  // worth some fill.
  void consider(Candidate& best, Line i, Line j, Line place) {
    Row& row = rows_[i];
    double count = static_cast<double>(row.size() - 1) * (counts_[j] - 1);
    if constexpr (!Scalars::kIsFinite) {
      if (count <= best.count) {
        const fmpq* const x = row.value(s_, place == kNoLine ? row.find(j) : place)->get();
        count *=
            x->den == 1 && fmpz_is_pm1(&x->num) != 0 ? 1 : 2 + static_cast<double>(limbs_of(x));
      }
    }
    if (count < best.count || (count == best.count && i == j)) {
      best = {count, i, j};
    }
  }

  Candidate choose() {
    Candidate best;
    const auto search_row = [&](Line i) {
      for (Line k = 0; k < rows_[i].size() && best.count > 0; ++k) {
        consider(best, i, rows_[i].columns()[k], k);
      }
    };
    const Line shortest = by_length_->least();
    if (rows_[shortest].size() > 1) {
      const Line j = by_count_->least();
      for (const Line i : holders(j)) {
        consider(best, i, j, kNoLine);
      }
    }
    search_row(shortest);
    return best;
  }

  void record(Line i, Line j) {
    factors_.pivots.rows.push_back(i);
    factors_.pivots.cols.push_back(j);
    ++factors_.pivots.rank;
  }

  [[nodiscard]] Word* spread(Line j) { return spread_.data() + j * s_.width(); }

  void eliminate(Line pivot_row, Line pivot_column) {
    const std::vector<Line> targets = (holders(pivot_column), std::move(holders_[pivot_column]));
    Row pivot = std::exchange(rows_[pivot_row], Row());
    const Line place = pivot.find(pivot_column);
    pivot.set_hashed(false);
    s_.invert(factor_, pivot.value(s_, place));
    pivot.remove(s_, place);
    append(s_, factors_.inverses, 0, factor_);
    for (Line k = 0; k < pivot.size(); ++k) {
      const Line j = pivot.columns()[k];
      s_.scale(pivot.value(s_, k), factor_);
      s_.copy(spread(j), pivot.value(s_, k));
      append(s_, factors_.upper, j, spread(j));
      in_pivot_[j] = 1;
      --counts_[j];
    }
    for (const Line i : targets) {
      if (i != pivot_row) {
        update(i, pivot, pivot_column);
      }
    }
    for (Line k = 0; k < pivot.size(); ++k) {
      const Line j = pivot.columns()[k];
      s_.set_zero(spread(j));
      in_pivot_[j] = 0;
      by_count_->set(j, counts_[j]);
    }
    by_length_->set(pivot_row, 0);
    by_count_->set(pivot_column, counts_[pivot_column] = 0);
    factors_.lower.end_row();
    factors_.upper.end_row();
    record(pivot_row, pivot_column);
    meter_.spend(tuning::kFreePivotCost + (tuning::kSparsePassCost + kEntryCost) * pivot.size(), 0);
  }

  // Clears the entry of row i in the column of the pivot.
  void update(Line i, const Row& pivot, Line pivot_column) {
    Row& row = rows_[i];
    const Index long_row = tuning::kLongRowFactor * (pivot.size() + Index{1});
    row.set_hashed(row.size() > (row.is_hashed() ? long_row / 4 : long_row));
    const Line place = row.find(pivot_column);
    s_.copy(factor_, row.value(s_, place));
    append(s_, factors_.lower, i, factor_);
    row.remove(s_, place);
    const Index read = pivot.size() == 0 || row.is_hashed() ? 4 * Index{pivot.size()} : row.size();
    const Line missing = pivot.size() == 0 ? 0
                         : row.is_hashed() ? update_by_table(row, pivot)
                                           : pivot.size() - update_by_scan(row);
    // Fill-in comes in pieces too small for the allocator to check, so the meter does.
    meter_.spend(tuning::kFreeRowCost + kEntryCost * static_cast<double>(read) +
                     (tuning::kFreeFillCost + kEntryCost) * missing,
                 2 * Index{missing} * (1 + s_.width()));
    for (Line k = 0, left = missing; left > 0; ++k) {
      if (const Line j = pivot.columns()[k]; seen_[j] != visit_) {
        subtract(s_, row.add(s_, j), spread(j));
        holders_[j].push_back(i);
        ++counts_[j];
        --left;
      }
    }
    by_length_->set(i, row.size());
  }

  // Subtracts a multiple of an entry of the pivot's row, and tells whether that leaves zero.
  bool subtract(const Scalars& s, Word* x, const Word* entry) {
    if constexpr (!Scalars::kIsBit) {
      s.submul(x, factor_, entry);
    }
    return Scalars::kIsBit || s.is_zero(x);
  }

  // Both of these change the entries that the row has, and mark their columns as seen. This one
  // returns how many of the pivot's those are.
  Line update_by_scan(Row& row) {
    const Scalars s = s_;
    const std::uint64_t visit = ++visit_;
    const Line* const columns = row.columns();
    Line met = 0;
    for (Line k = row.size(); k-- > 0;) {
      const Line j = columns[k];
      seen_[j] = visit;
      met += in_pivot_[j];
      // A product of words, by zero, is cheaper than a branch.
      if ((std::is_same_v<Scalars, PrimeScalars> || in_pivot_[j] != 0) &&
          subtract(s, row.value(s, k), spread(j))) {
        row.remove(s_, k);
        --counts_[j];
      }
    }
    return met;
  }

  // This one returns how many of the pivot's columns the row lacks.
  Line update_by_table(Row& row, const Row& pivot) {
    Line missing = 0;
    ++visit_;
    for (Line t = 0; t < pivot.size(); ++t) {
      const Line j = pivot.columns()[t];
      const Line k = row.find(j);
      if (k == row.size()) {
        ++missing;
        continue;
      }
      seen_[j] = visit_;
      if (subtract(s_, row.value(s_, k), spread(j))) {
        row.remove(s_, k);
        --counts_[j];
      }
    }
    return missing;
  }

  void finish_densely() {
    if constexpr (Scalars::kIsFinite) {
      Array<Line> rows;
      Array<Line> cols;
      Array<Line> place(a_.cols);
      for (Line j = 0; j < a_.cols; ++j) {
        place[j] = static_cast<Line>(cols.size());
        if (counts_[j] != 0) {
          cols.push_back(j);
        }
      }
      holders_ = {};
      Matrix& tail = factors_.tail = Matrix(a_.field, by_length_->size(), by_count_->size());
      const Index bits = a_.field->entry_bits();
      for (Line i = 0; i < a_.rows(); ++i) {
        Row row = std::move(rows_[i]);
        for (Line k = 0; k < row.size(); ++k) {
          put_entry(whole(tail), static_cast<Index>(rows.size()), place[row.columns()[k]],
                    row.value(s_, k), bits);
        }
        if (row.size() > 0) {
          rows.push_back(i);
        }
        checkpoint(tuning::kSparseWordCost * (row.size() + 1));
      }
      const Pivots pivots = pluq(tail);
      meter_.spend(dense_cost(a_.field, tail.rows(), tail.cols()), 0);
      for (Index k = 0; k < pivots.rank; ++k) {
        record(rows[pivots.rows[k]], cols[pivots.cols[k]]);
      }
    }
  }

  const Scalars s_;
  const SparseMatrix& a_;
  Meter& meter_;
  double dense_weight_;
  Array<Row> rows_;
  Array<std::vector<Line>> holders_;
  Array<Line> counts_;  // of the entries in each column
  std::optional<Buckets> by_length_;
  std::optional<Buckets> by_count_;
  Array<Word> spread_;  // the row of the pivot, as a dense row
  Array<unsigned char> in_pivot_;
  Array<std::uint64_t> seen_;  // the last visit to a row that had that column
  std::uint64_t visit_ = 0;
  Scalar<Scalars> factor_;
  double recent_cost_ = 0;  // of a pivot
  double refused_area_ = INFINITY;
  FreeFactors factors_;
};

}  // namespace

std::unique_ptr<FreeElimination> FreeElimination::of(const SparseMatrix& a, Meter& meter,
                                                     const Steering& steering) {
  return with_scalars(a, meter, [&](const auto& s) -> std::unique_ptr<FreeElimination> {
    return std::make_unique<Markowitz<std::decay_t<decltype(s)>>>(s, a, meter, steering);
  });
}

}  // namespace rpm
