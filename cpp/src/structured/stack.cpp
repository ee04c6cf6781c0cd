// One step of the slab recursion, whose first half is already done.
//
//   [ L\U  V ]      X = B1 / U           [ L\U   V'    ]
//   [  M   0 ]  ->  B2 - X V = L'U'  ->  [  X1  L'\U' ]
//   [  B1  B2]                           [  M    0     ]
//                                        [  X2   M'    ]
#include <algorithm>
#include <stdexcept>

#include "elimination/elimination.hpp"
#include "elimination/permute.hpp"
#include "elimination/pivot_moves.hpp"
#include "elimination/triangular.hpp"
#include "rpm/structured.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

bool is_order(const std::vector<Index>& labels, Index count) {
  std::vector<bool> seen(count);
  for (const Index label : labels) {
    if (label < 0 || label >= count || seen[label]) {
      return false;
    }
    seen[label] = true;
  }
  return static_cast<Index>(labels.size()) == count;
}

}  // namespace

Eliminated stack(const Matrix& lu, const Pivots& pivots, const Matrix& b) {
  const Field& field = field_of(lu);
  const Index m = lu.rows();
  const Index n = lu.cols();
  const Index r = pivots.rank;
  if (&field_of(b) != &field || b.cols() != n) {
    throw std::invalid_argument("the new rows must have the field object and the width of the old");
  }
  if (r < 0 || r > std::min(m, n) || !is_order(pivots.rows, m) || !is_order(pivots.cols, n)) {
    throw std::invalid_argument("the pivots do not belong to these factors");
  }
  const Session session;
  const ScratchWindow added(field, b.rows(), n);
  field.gather_columns(added, whole(b), pivots.cols.data());
  const ScratchWindow inverses(field, 1, std::min(m + b.rows(), n));
  for (Index k = 0; k < r; ++k) {
    if (field.first_nonzero(whole(lu).entry(k, k)) == 1) {
      throw std::invalid_argument("the pivots do not belong to these factors");
    }
    field.invert(inverses.column(k), whole(lu).entry(k, k));
    checkpoint(1e3);
  }
  const Window x = added.col_range(0, r);
  solve_triangular(field, x, {whole(lu), Part::kUpper, inverses}, Side::kRight);
  field.submul(added.from(0, r), x, whole(lu).sub(0, r, r, n - r));
  std::vector<Index> rows(b.rows());
  std::vector<Index> cols(n - r);
  const Problem rest{field, added.from(0, r), rows.data(), cols.data(), inverses.from(0, r)};
  reset_labels(rest);
  const Index gained = rest.a.empty() ? 0 : quiet_slab(rest);
  permute_rows(field, x, rows.data());

  Eliminated result{Matrix(lu.field(), m + b.rows(), n), pivots};
  const Window to = whole(result.lu);
  field.copy(to.row_range(0, r), whole(lu).row_range(0, r));
  permute_columns(field, to.sub(0, r, r, n - r), cols.data());
  field.copy(to.row_range(r, gained), added.row_range(0, gained));
  field.copy(to.sub(r + gained, 0, m - r, r), whole(lu).sub(r, 0, m - r, r));
  field.copy(to.from(m + gained, 0), added.from(gained, 0));
  std::for_each(rows.begin(), rows.end(), [m](Index& i) { i += m; });
  std::vector<Index>& labels = result.pivots.rows;
  labels.insert(labels.begin() + r, rows.begin(), rows.begin() + gained);
  labels.insert(labels.end(), rows.begin() + gained, rows.end());
  permute_labels(result.pivots.cols.data() + r, cols.data(), n - r);
  result.pivots.rank += gained;
  return result;
}

}  // namespace rpm
