// The other strategies that reveal the rank profile matrix. They find the same pivots as the slab
// recursion does, so it can do their work.
#include <algorithm>
#include <numeric>
#include <tuple>

#include "elimination/elimination.hpp"
#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "runtime/scratch.hpp"

namespace rpm {
namespace {

// Relabels the lines from `rank` on as transpositions would have left them, and says in `order`
// where rotations left each of them.
void order_by_transpositions(Index* labels, Index rank, Index count, Index* order) {
  const ScratchIndices memory(2 * count);
  Index* const place = memory.data();
  Index* const swapped = place + count;
  std::iota(swapped, swapped + count, 0);
  for (Index k = 0; k < count; ++k) {
    place[labels[k]] = k;
  }
  // The pivots' lines come in order, so none is moved before its turn.
  for (Index k = 0; k < rank; ++k) {
    std::swap(swapped[k], swapped[labels[k]]);
  }
  for (Index k = rank; k < count; ++k) {
    labels[k] = swapped[k];
    order[k - rank] = place[swapped[k]] - rank;
  }
}

}  // namespace

Index slab_with_transpositions(const Problem& problem, Search search) {
  const auto& [field, a, rows, cols, inverses] = problem;
  const ScratchIndices order(std::max(a.rows, a.cols));
  if (search == Search::kLexicographic) {
    const Index rank = slab(problem);
    order_by_transpositions(rows, rank, a.rows, order.data());
    permute_rows(field, a.sub(rank, 0, a.rows - rank, rank), order.data());
    return rank;
  }
  const Index rank = transposed_slab(problem);
  order_by_transpositions(cols, rank, a.cols, order.data());
  permute_columns(field, a.sub(0, rank, rank, a.cols - rank), order.data());
  return rank;
}

// Product search takes the pivots in the order of its key in A itself. Once they are on the
// diagonal in that order, the factors are those of an elimination that moves nothing.
Index slab_in_product_order(const Problem& problem) {
  const auto& [field, a, rows, cols, inverses] = problem;
  const ScratchWindow given(field, a.rows, a.cols);
  field.copy(given, a);
  const Index rank = slab(problem);
  const ScratchIndices memory(rank + a.cols);
  Index* const order = memory.data();
  std::iota(order, order + rank, 0);
  const auto key = [&problem](Index k) {
    return std::tuple(std::max(problem.rows[k], problem.cols[k]), problem.rows[k], problem.cols[k]);
  };
  std::sort(order, order + rank, [&](Index k, Index l) { return key(k) < key(l); });
  if (std::is_sorted(order, order + rank)) {
    return rank;
  }
  permute_labels(rows, order, rank);
  permute_labels(cols, order, rank);
  for (Index i = 0; i < a.rows; ++i) {
    field.copy(a.row(i), given.row(rows[i]));
  }
  permute_columns(field, a, cols);
  quiet_slab({field, a.row_range(0, rank), order, order + rank, inverses});
  const Window below = a.from(rank, 0);
  solve_triangular(field, below.col_range(0, rank), {a, Part::kUpper, inverses}, Side::kRight);
  field.clear(below.from(0, rank));
  return rank;
}

}  // namespace rpm
