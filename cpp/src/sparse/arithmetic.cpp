// Products and triangular systems of sparse matrices.
#include <numeric>
#include <stdexcept>

#include "sparse/echelon.hpp"
#include "sparse/rearrange.hpp"

namespace rpm {
namespace {

void require_one_field(const SparseMatrix& a, const SparseMatrix& b) {
  check(a);
  check(b);
  if (a.field != b.field) {
    throw std::invalid_argument("the matrices must share one field object");
  }
}

// b * u^-1, for an upper triangular u with no zero on its diagonal.
SparseMatrix divide_by_upper(const SparseMatrix& b, SparseMatrix u, Meter& meter) {
  SparseMatrix x(b.field, b.cols);
  with_scalars(b, meter, [&](const auto& s) {
    Echelon echelon(s, b.field, b.cols);
    echelon.rows = std::move(u);
    std::iota(echelon.row_at.begin(), echelon.row_at.end(), 0);
    Accumulator row(s, b.cols, meter);
    for (Index i = 0; i < b.rows(); ++i) {
      for (row.load(b, i); !row.empty();) {
        const Index j = row.first();
        append(s, x, j, echelon.cancel(row, j));
      }
      x.end_row();
    }
  });
  return x;
}

}  // namespace

// Transposing turns a solve on the left into one on the right, and reversing the order of the
// unknowns turns a lower triangle into an upper one.
void solve_triangular(SparseMatrix& b, const SparseMatrix& t, Side side, Part part) {
  const Session session;
  require_one_field(b, t);
  const bool left = side == Side::kLeft;
  const Index size = left ? b.rows() : b.cols;
  if (part == Part::kAll || size > t.rows() || size > t.cols) {
    throw std::invalid_argument(
        "the triangle must be a lower or upper part as large as the system");
  }
  for (Index k = 0; k < size && part == Part::kUpper; ++k) {
    const Index* const columns = t.columns.data();
    if (!std::binary_search(columns + t.starts[k], columns + t.starts[k + 1], k)) {
      throw std::invalid_argument("the triangle has a zero on its diagonal");
    }
  }
  Meter meter;
  std::vector<Index> order = identity_order(size);
  if (left == (part == Part::kUpper)) {
    std::reverse(order.begin(), order.end());
  }
  const std::vector<Index> systems = identity_order(left ? b.cols : b.rows());
  SparseMatrix triangle = taken(t, order, order, part, meter);
  const SparseMatrix sides = left ? transposed(taken(b, order, systems, Part::kAll, meter), meter)
                                  : taken(b, systems, order, Part::kAll, meter);
  const SparseMatrix x =
      divide_by_upper(sides, left ? transposed(triangle, meter) : std::move(triangle), meter);
  b = left ? taken(transposed(x, meter), order, systems, Part::kAll, meter)
           : taken(x, systems, order, Part::kAll, meter);
}

void submul(SparseMatrix& c, const SparseMatrix& a, const SparseMatrix& b) {
  const Session session;
  require_one_field(c, a);
  require_one_field(c, b);
  if (c.rows() != a.rows() || a.cols != b.rows() || b.cols != c.cols) {
    throw std::invalid_argument("the shapes do not fit a product");
  }
  Meter meter;
  SparseMatrix result(c.field, c.cols);
  with_scalars(c, meter, [&](const auto& s) {
    Accumulator row(s, c.cols, meter);
    for (Index i = 0; i < c.rows(); ++i) {
      row.load(c, i);
      for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        row.submul(value_of(s, a, k), b, b.starts[a.columns[k]], b.starts[a.columns[k] + 1]);
      }
      row.move_to(result);
      result.end_row();
    }
  });
  c = std::move(result);
}

void negate(SparseMatrix& a) {
  const Session session;
  check(a);
  Meter meter;
  with_scalars(a, meter, [&](const auto& s) {
    auto* const values = std::decay_t<decltype(s)>::values(a).data();
    for (Index k = 0; k < a.entries(); ++k) {
      s.negate(values + k * s.width());
      checkpoint(tuning::kSparseWordCost);
    }
  });
}

}  // namespace rpm
