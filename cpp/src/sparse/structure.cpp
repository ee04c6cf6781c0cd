// A minor of variables is non-zero if its rows can be matched with its columns through its entries.
// So, given a matching of the earlier pivots' rows and columns, a row reduces to one that is
// non-zero in just those other columns that an alternating path from it reaches. Its pivot is the
// first.
#include "sparse/structure.hpp"

#include "tuning/sparse.hpp"

namespace rpm {

bool are_generic(const SparseMatrix& a, const Pivots& pivots, Meter& meter, double limit) {
  constexpr Index kNone = -1;
  constexpr Index kForGood = INT64_MAX;
  Array<Index> row_of(a.cols, kNone);     // the matching
  Array<Index> reached(a.cols, kNone);    // the last search that reached each column
  Array<Index> came_from(a.cols, kNone);  // and the column before it on the path
  Array<Index> queue;
  for (Index i = 0, k = 0; i < a.rows(); ++i) {
    Index first = a.cols;
    const auto visit = [&](Index row, Index from) {
      for (Index t = a.starts[row]; t < a.starts[row + 1]; ++t) {
        if (const Index j = a.columns[t]; reached[j] < i) {
          reached[j] = i;
          came_from[j] = from;
          row_of[j] == kNone ? void(first = std::min(first, j)) : queue.push_back(j);
        }
      }
      meter.spend(
          tuning::kSparseWordCost * static_cast<double>(a.starts[row + 1] - a.starts[row] + 1), 0);
    };
    queue.clear();
    visit(i, kNone);
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows on the way
    for (std::size_t next = 0; next < queue.size(); ++next) {
      visit(row_of[queue[next]], queue[next]);
    }
    const bool has_pivot = k < pivots.rank && pivots.rows[k] == i;
    if (first != (has_pivot ? pivots.cols[k++] : a.cols) || meter.spent() > limit) {
      return false;
    }
    if (has_pivot) {
      for (Index j = first; j != kNone; j = came_from[j]) {
        row_of[j] = came_from[j] == kNone ? i : row_of[came_from[j]];
      }
    } else {  // no path leaves these columns, and none ever will
      for (const Index j : queue) {
        reached[j] = kForGood;
      }
    }
  }
  return true;
}

}  // namespace rpm
