#include "operations/take.hpp"

#include <algorithm>

#include "fields/field.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

// Writes row i of that part of `a` into `to`, which is zero.
void write_part(const Ring& ring, Window to, Window a, Index i, Part part) {
  if (i < a.rows) {
    const Index stored = std::min(a.cols, to.cols);
    const Index first = part == Part::kUpper ? std::min(i, stored) : 0;
    const Index end = part == Part::kLower ? std::min(i, stored) : stored;
    ring.copy(to.col_range(first, end - first), a.sub(i, first, 1, end - first));
  }
  if (part != Part::kAll && i < to.cols && ring.first_nonzero(to.column(i)) == 1) {
    ring.set_one(to.column(i));
  }
}

}  // namespace

void take(const Ring& ring, Window to, Window a, const Index* rows, const Index* cols, Part part) {
  if (to.empty()) {
    return;
  }
  // A band of rows is first written out up to the last column that is wanted, followed by a column
  // of zeros for the indices that are out of range. Its columns are then gathered.
  Index width = 0;
  for (Index j = 0; j < to.cols; ++j) {
    width = cols[j] < a.cols ? std::max(width, cols[j] + 1) : width;
  }
  const ScratchIndices order(to.cols);
  std::transform(cols, cols + to.cols, order.data(),
                 [&](Index j) { return j < 0 || j >= width ? width : j; });
  constexpr Index kBand = 64;
  const double cost = static_cast<double>(to.rows) * static_cast<double>(width + to.cols);
  parallel_for(width == 0 ? 0 : (to.rows + kBand - 1) / kBand, cost, [&](Index index) {
    const Index top = index * kBand;
    const ScratchWindow band(ring, std::min(kBand, to.rows - top), width + 1);
    ring.clear(band);
    for (Index i = 0; i < band.rows; ++i) {
      if (rows[top + i] >= 0) {
        write_part(ring, band.sub(i, 0, 1, width), a, rows[top + i], part);
      }
    }
    ring.gather_columns(to.row_range(top, band.rows), band, order.data());
  });
  // In the columns beyond those of `a`, a triangular part continues as the identity.
  std::vector<std::pair<Index, Index>> beyond;  // such a column of `a`, and its place in `to`
  for (Index j = 0; j < to.cols && part != Part::kAll; ++j) {
    if (cols[j] >= a.cols) {
      beyond.emplace_back(cols[j], j);
    }
  }
  std::sort(beyond.begin(), beyond.end());
  for (Index i = 0; i < to.rows && !beyond.empty(); ++i) {
    auto one = std::lower_bound(beyond.begin(), beyond.end(), std::pair(rows[i], Index{0}));
    for (; one != beyond.end() && one->first == rows[i]; ++one) {
      ring.set_one(to.entry(i, one->second));
      checkpoint(10);
    }
  }
}

Matrix take(const Matrix& a, const std::vector<Index>& rows, const std::vector<Index>& cols,
            Part part) {
  const Field& field = field_of(a);
  const Session session;
  Matrix result(a.field(), static_cast<Index>(rows.size()), static_cast<Index>(cols.size()));
  take(field, whole(result), whole(a), rows.data(), cols.data(), part);
  return result;
}

}  // namespace rpm
