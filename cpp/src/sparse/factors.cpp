// The canonical factors of a sparse matrix.
//
// Row k of U is zero left of its pivot. So a row can be reduced by the earlier pivots from left to
// right, whatever order they were found in, and each is met once. The multipliers and the remainder
// are unique, and so are those of Algorithm 1.
#include <cmath>

#include "sparse/dense.hpp"
#include "sparse/echelon.hpp"
#include "sparse/rearrange.hpp"

namespace rpm {
namespace {

// Writes the factors, with each entry where the elimination leaves it if nothing is permuted.
// Returns false if that costs more than the budget.
template <class Scalars>
bool eliminate(const Scalars& s, const SparseMatrix& a, SparseMatrix& in_place, Pivots& pivots,
               double budget, Meter& meter) {
  Echelon echelon(s, a.field, a.cols);
  Accumulator row(s, a.cols, meter);
  for (Index i = 0; i < a.rows() && meter.spent() <= budget; ++i) {
    report_progress(static_cast<double>(i) / static_cast<double>(a.rows()));
    for (row.load(a, i); !row.empty();) {
      const Index j = row.first();
      if (echelon.row_at[j] != kNoRow) {
        append(s, in_place, j, echelon.cancel(row, j));
      } else {
        append(s, in_place, j, row.at(j));
        append(s, echelon.rows, j, row.at(j));
        row.clear(j);
      }
    }
    in_place.end_row();
    if (echelon.rows.entries() > echelon.rows.starts.back()) {
      pivots.rows.push_back(i);
      pivots.cols.push_back(echelon.end_row());
      ++pivots.rank;
    }
  }
  return in_place.rows() == a.rows();
}

}  // namespace

std::optional<SparseFactors> sparse_pluq(const SparseMatrix& a, bool may_decline) {
  const Session session;
  check(a);
  const bool has_rival = may_decline && dense_fits(a.field, a.rows(), a.cols);
  const double budget = has_rival ? dense_cost(a.field, a.rows(), a.cols) : INFINITY;
  Meter meter;
  SparseMatrix in_place(a.field, a.cols);
  Pivots pivots;
  if (!with_scalars(a, meter, [&](const auto& s) {
        return eliminate(s, a, in_place, pivots, budget, meter);
      })) {
    return std::nullopt;
  }
  complete_order(pivots.rows, a.rows());
  complete_order(pivots.cols, a.cols);
  SparseMatrix packed = taken(in_place, pivots.rows, pivots.cols, Part::kAll, meter);
  return SparseFactors{std::move(packed), std::move(pivots)};
}

}  // namespace rpm
