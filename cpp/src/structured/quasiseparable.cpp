// With its columns reversed, the blocks of a matrix above the diagonal are leading submatrices, and
// with its rows reversed those below are. Their ranks come from the pivots (i, j) of the rank
// profile matrix with i + j < n - 1, and nothing outside that triangle is needed to find them.
#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "elimination/elimination.hpp"
#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "rpm/structured.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

class Corner {
 public:
  Corner(const Field& field, Index size) : field_(field), edge_(size - 1), steps_(size + 1) {}

  // The largest rank of a leading submatrix inside the triangle. It overwrites `a`.
  Index order(Window a) {
    std::vector<Index> rows(a.rows);
    std::iota(rows.begin(), rows.end(), 0);
    std::vector<Index> cols = rows;
    eliminate(a, rows.data(), cols.data());
    std::partial_sum(steps_.begin(), steps_.end(), steps_.begin());
    return *std::max_element(steps_.begin(), steps_.end());
  }

 private:
  // How many of the increasing `labels` are in the triangle on the line `other`.
  [[nodiscard]] Index inside(const Index* labels, Index count, Index other) const {
    return std::lower_bound(labels, labels + count, edge_ - other) - labels;
  }

  // Eliminates the largest block of the top half that is inside the triangle, and then what it
  // leaves to its right and below it. The labels give each line's place in the whole matrix.
  //
  //   [ L\U  V | B1 ]
  //   [  M   0 | B2 ]      B2 -= M L^-1 B1
  //   [  C1  C2|    ]      C2 -= C1 U^-1 V
  void eliminate(Window a, Index* rows, Index* cols) {
    if (a.empty()) {
      return;
    }
    a = a.sub(0, 0, inside(rows, a.rows, cols[0]), inside(cols, a.cols, rows[0]));
    if (a.empty()) {
      return;
    }
    // A small block is eliminated whole, which costs less than dividing it.
    const Index height = 2 * a.rows <= field_.base_size() ? a.rows : a.rows / 2;
    const Index width = height == a.rows ? a.cols : inside(cols, a.cols, rows[height - 1]);
    const Window b = a.row_range(0, height).from(0, width);
    const Window c = a.col_range(0, width).from(height, 0);
    const Index r = eliminate_block(a.sub(0, 0, height, width), b, c, rows, cols);
    eliminate(b.from(r, 0), rows + r, cols + width);
    eliminate(c.from(0, r), rows + height, cols + r);
  }

  Index eliminate_block(Window block, Window b, Window c, Index* rows, Index* cols) {
    const ScratchIndices row_order(block.rows);
    const ScratchIndices col_order(block.cols);
    const ScratchWindow inverses(field_, 1, block.rows);
    const Index r = quiet_slab({field_, block, row_order.data(), col_order.data(), inverses});
    if (r == 0) {
      return 0;
    }
    permute_labels(rows, row_order.data(), block.rows);
    permute_labels(cols, col_order.data(), block.cols);
    // Pivot (i, j) is in the leading submatrices with i + 1 to n - 1 - j rows.
    for (Index k = 0; k < r; ++k) {
      if (rows[k] + cols[k] < edge_) {
        ++steps_[rows[k] + 1];
        --steps_[edge_ - cols[k] + 1];
      }
    }
    if (r < block.rows) {
      permute_rows(field_, b, row_order.data());
      solve_triangular(field_, b.row_range(0, r), {block, Part::kLower, {}}, Side::kLeft);
      field_.submul(b.from(r, 0), block.from(r, 0).col_range(0, r), b.row_range(0, r));
    }
    if (r < block.cols) {
      permute_columns(field_, c, col_order.data());
      solve_triangular(field_, c.col_range(0, r), {block, Part::kUpper, inverses}, Side::kRight);
      field_.submul(c.from(0, r), c.col_range(0, r), block.row_range(0, r).from(0, r));
    }
    return r;
  }

  const Field& field_;
  Index edge_;
  std::vector<Index> steps_;  // how the rank changes from one submatrix to the next
};

}  // namespace

QuasiseparableOrders quasiseparable_orders(const Matrix& a) {
  const Field& field = field_of(a);
  const Index n = a.rows();
  if (a.cols() != n) {
    throw std::invalid_argument("the matrix must be square");
  }
  const Session session;
  const Matrix memory(a.field(), n, n);
  const Window work = whole(memory);
  QuasiseparableOrders orders;
  for (Index i = 0; i < n; ++i) {
    field.copy(work.sub(n - 1 - i, 0, 1, i), whole(a).sub(i, 0, 1, i));
  }
  orders.lower = Corner(field, n).order(work);
  // The upper order is the lower one of the transpose, of which a band is made at a time.
  const Index band = 64;
  const ScratchWindow columns(field, band, n);
  for (Index top = 0; top < n; top += band) {
    const Index height = std::min(band, n - top);
    field.transpose(columns.sub(0, 0, height, top + height),
                    whole(a).sub(0, top, top + height, height));
    for (Index i = top; i < top + height; ++i) {
      field.copy(work.sub(n - 1 - i, 0, 1, i), columns.sub(i - top, 0, 1, i));
    }
  }
  orders.upper = Corner(field, n).order(work);
  return orders;
}

}  // namespace rpm
