// The textbook elimination, for every strategy: find a pivot, move it, update all that remains.
#include <algorithm>
#include <optional>

#include "elimination/elimination.hpp"
#include "elimination/pivot_moves.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

struct Position {
  Index i, j;
};

Index last_nonzero(const Field& field, Window row) {
  Index j = row.cols - 1;
  while (field.first_nonzero(row.column(j)) == 1) {
    --j;
  }
  return j;
}

// Whether the first non-zero entry of a later row has a lesser key than `best`.
bool precedes(Search search, Position later, Position best) {
  if (search == Search::kProduct) {
    return std::max(later.i, later.j) < std::max(best.i, best.j);
  }
  return search == Search::kColumn ? later.j <= best.j : later.j < best.j;
}

std::optional<Position> find_pivot(const Field& field, Window x, Search search) {
  std::optional<Position> best;
  for (Index i = 0; i < x.rows; ++i) {
    const Position first{i, field.first_nonzero(x.row(i))};
    checkpoint(static_cast<double>(first.j));
    if (first.j == x.cols) {
      continue;
    }
    if (search == Search::kLexicographic) {
      return first;
    }
    if (search == Search::kRow) {
      return Position{i, last_nonzero(field, x.row(i))};
    }
    if (!best || precedes(search, first, *best)) {
      best = first;
    }
  }
  return best;
}

}  // namespace

Index right_looking(const Problem& problem, const Options& options) {
  const Field& field = problem.field;
  const Window a = problem.a;
  reset_labels(problem);
  Index k = 0;
  for (; const auto pivot = find_pivot(field, a.from(k, k), options.search); ++k) {
    report_progress(static_cast<double>(k) / static_cast<double>(std::min(a.rows, a.cols)));
    place_pivot(problem, k, k + pivot->i, k + pivot->j, a.rows, options);
    field.submul(a.from(k + 1, k + 1), a.column(k).from(k + 1, 0), a.row(k).from(0, k + 1));
  }
  return k;
}

}  // namespace rpm
