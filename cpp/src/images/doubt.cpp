#include "images/doubt.hpp"

#include <algorithm>
#include <numeric>

namespace rpm {
namespace {

// Replays the moves of the rows, or of the columns. Returns the last step, counted from 1, that did
// not take the first non-zero line that remained (or the last one, if `backwards`); else 0.
Index last_skip(std::vector<char> remains, const std::vector<Index>& chosen, Index rank, Move move,
                bool backwards) {
  const auto count = static_cast<Index>(remains.size());
  Index last = 0;
  if (move == Move::kRotation) {  // the lines keep their order
    for (Index k = 0, next = backwards ? count - 1 : 0; k < rank; ++k) {
      while (remains[next] == 0) {
        next += backwards ? -1 : 1;
      }
      last = chosen[k] == next ? last : k + 1;
      remains[chosen[k]] = 0;
    }
    return last;
  }
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto counts = [&](Index line) { return remains[line] != 0; };
  for (Index k = 0; k < rank; ++k) {
    const auto front = order.begin() + k;
    const auto pivot = std::find(front, order.end(), chosen[k]);
    if (backwards ? std::any_of(pivot + 1, order.end(), counts)
                  : std::any_of(front, pivot, counts)) {
      last = k + 1;
    }
    std::iter_swap(front, pivot);
    checkpoint(static_cast<double>(count));
  }
  return last;
}

}  // namespace

Index Doubt::steps(const Pivots& pivots) const {
  const Index most = std::min(std::count(rows_.begin(), rows_.end(), 1),
                              std::count(cols_.begin(), cols_.end(), 1));
  return pivots.rank < most ? pivots.rank + 1 : pivot_steps(pivots);
}

Index Doubt::pivot_steps(const Pivots& pivots) const {
  const Index rank = pivots.rank;
  const Index last = std::max(
      last_skip(rows_, pivots.rows, rank, options_.row_move, options_.search == Search::kColumn),
      last_skip(cols_, pivots.cols, rank, options_.column_move, options_.search == Search::kRow));
  // A tile recursion that has passed over an entry goes on in an order of its own.
  const bool tiles = options_.algorithm == Algorithm::kTile ||
                     options_.algorithm == Algorithm::kTileOverLeftLooking;
  return tiles && last > 0 ? rank : last;
}

}  // namespace rpm
