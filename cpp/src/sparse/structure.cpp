// A minor of variables is non-zero if its rows can be matched with its columns through its entries.
// So, given a matching of the earlier pivots' rows and columns, a row reduces to one that is
// non-zero in just those other columns that an alternating path from it reaches. Its pivot is the
// first.
#include "sparse/structure.hpp"

#include <algorithm>

#include "tuning/sparse.hpp"

namespace rpm {
namespace {

class Matching {
 public:
  Matching(const SparseMatrix& a, Meter& meter)
      : a_(a),
        meter_(meter),
        row_of_(a.cols, kNone),
        reached_(a.cols, kNone),
        came_from_(a.cols, kNone) {}

  // The first unmatched column that a path from row i reaches, or a.cols. With `any`, the nearest.
  Index search(Index i, bool any) {
    Index first = a_.cols;
    const auto visit = [&](Index row, Index from) {
      for (Index t = a_.starts[row]; t < a_.starts[row + 1]; ++t) {
        if (const Index j = a_.columns[t]; reached_[j] < searches_) {
          reached_[j] = searches_;
          came_from_[j] = from;
          row_of_[j] == kNone ? void(first = std::min(first, j)) : queue_.push_back(j);
        }
      }
      const auto entries = static_cast<double>(a_.starts[row + 1] - a_.starts[row] + 1);
      meter_.spend(tuning::kSparseWordCost * entries, 0);
    };
    queue_.clear();
    visit(i, kNone);
    for (std::size_t next = 0; next < queue_.size() && (!any || first == a_.cols); ++next) {
      visit(row_of_[queue_[next]], queue_[next]);
    }
    ++searches_;
    if (first == a_.cols) {  // no path leaves these columns, and none ever will
      for (const Index j : queue_) {
        reached_[j] = kForGood;
      }
    }
    return first;
  }

  // Matches the row of the last search, along the path to the column that it gave.
  void augment(Index i, Index column) {
    for (Index j = column; j != kNone; j = came_from_[j]) {
      row_of_[j] = came_from_[j] == kNone ? i : row_of_[came_from_[j]];
    }
  }

 private:
  static constexpr Index kNone = -1;
  static constexpr Index kForGood = INT64_MAX;

  const SparseMatrix& a_;
  Meter& meter_;
  Array<Index> row_of_;     // the matching
  Array<Index> reached_;    // the last search that reached each column
  Array<Index> came_from_;  // and the column before it on the path
  Array<Index> queue_;
  Index searches_ = 0;
};

}  // namespace

bool are_generic(const SparseMatrix& a, const Pivots& pivots, Meter& meter, double limit) {
  Matching matching(a, meter);
  for (Index i = 0, k = 0; i < a.rows(); ++i) {
    const Index first = matching.search(i, false);
    const bool has_pivot = k < pivots.rank && pivots.rows[k] == i;
    if (first != (has_pivot ? pivots.cols[k++] : a.cols) || meter.spent() > limit) {
      return false;
    }
    if (has_pivot) {
      matching.augment(i, first);
    }
  }
  return true;
}

// If no path from a row reaches an unmatched column, then the rows on those paths are as many as
// the columns in which they and it have entries. Being independent, they span all such rows.
std::vector<Index> rows_in_doubt(const SparseMatrix& a, const std::vector<Index>& basis,
                                 bool earlier_only, Meter& meter, double limit) {
  Matching matching(a, meter);
  std::vector<Index> doubts;
  auto unmatched = basis.begin();
  auto next = basis.begin();
  for (Index i = 0; i < a.rows(); ++i) {
    if (next != basis.end() && *next == i) {
      ++next;
    } else if (a.starts[i] < a.starts[i + 1]) {
      for (; unmatched != (earlier_only ? next : basis.end()) && meter.spent() <= limit;
           ++unmatched) {
        matching.augment(*unmatched, matching.search(*unmatched, true));
      }
      if (meter.spent() > limit || matching.search(i, true) < a.cols) {
        doubts.push_back(i);
      }
    }
  }
  return doubts;
}

}  // namespace rpm
