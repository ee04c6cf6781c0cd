// Product search with rotations: the recursion on four quadrants of section 5.2 of the paper.
#include <algorithm>

#include "elimination/elimination.hpp"
#include "elimination/permute.hpp"
#include "elimination/pivot_moves.hpp"
#include "elimination/triangular.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

struct Tile {
  Index threshold;
  BaseCase base_case;

  // `done` and `share` place this block within the progress of the whole elimination.
  [[nodiscard]] Index eliminate(const Problem& problem, double done, double share) const {
    const Index m = problem.a.rows;
    const Index n = problem.a.cols;
    if (std::min(m, n) <= threshold) {
      const Index rank = base_case(problem);
      report_progress(done + share);
      return rank;
    }
    reset_labels(problem);
    // What is left of a quadrant, after k pivots:     [ pivots |   .    |   .    ]
    //                                                 [   .    | first  | second ]  <- top
    //                                                 [   .    | third  | fourth ]  <- bottom
    Index k = 0;
    Index bottom = m / 2;  // where the lower and the right quadrants start
    Index right = n / 2;
    for (int quadrant = 0; quadrant < 4; ++quadrant) {
      const bool is_low = quadrant >= 2;
      const bool is_right = quadrant % 2 == 1;
      const Index i = is_low ? bottom : k;
      const Index j = is_right ? right : k;
      const Quadrant window{i, j, (is_low ? m : bottom) - i, (is_right ? n : right) - j};
      const Index r = step(problem, k, window, done + share * quadrant / 4, share / 4);
      k += r;
      bottom += is_low ? r : 0;
      right += is_right ? r : 0;
    }
    return k;
  }

  struct Quadrant {
    Index i, j, rows, cols;
  };

  // Eliminates one quadrant, above and left of which only zeros remain, applies its pivots to what
  // lies below and right of it, and rotates them to position k.
  //
  //   [ L\U  V | B1 ]      B1 <- L^-1 B1        B2 -= M B1
  //   [  M   0 | B2 ]      C1 <- C1 / U         [C2 D] -= C1 [V B1]
  //   [  C1  C2| D  ]
  [[nodiscard]] Index step(const Problem& problem, Index k, Quadrant w, double done,
                           double share) const {
    if (w.rows == 0 || w.cols == 0) {
      return 0;
    }
    const auto& [field, a, rows, cols, inverses] = problem;
    const Window rest = a.from(w.i, w.j);
    const ScratchIndices row_order(w.rows);
    const ScratchIndices col_order(w.cols);
    const Problem inner{field, rest.sub(0, 0, w.rows, w.cols), row_order.data(), col_order.data(),
                        inverses.from(0, k)};
    const Index r = eliminate(inner, done, share);
    if (r == 0) {
      return 0;
    }
    const Window b = rest.row_range(0, w.rows).from(0, w.cols);
    const Window c = rest.col_range(0, w.cols).from(w.rows, 0);
    permute_rows(field, b, inner.rows);
    permute_rows(field, a.sub(w.i, 0, w.rows, k), inner.rows);
    permute_labels(rows + w.i, inner.rows, w.rows);
    permute_columns(field, c, inner.cols);
    permute_columns(field, a.sub(0, w.j, k, w.cols), inner.cols);
    permute_labels(cols + w.j, inner.cols, w.cols);

    const Window b1 = b.row_range(0, r);
    const Window c1 = c.col_range(0, r);
    solve_triangular(field, b1, {rest, Part::kLower, {}}, Side::kLeft);
    solve_triangular(field, c1, {rest, Part::kUpper, inner.inverses}, Side::kRight);
    field.submul(b.from(r, 0), rest.sub(r, 0, w.rows - r, r), b1);
    field.submul(rest.from(w.rows, r), c1, rest.row_range(0, r).from(0, r));

    rotate_rows(problem, k, w.i, r);
    rotate_columns(problem, k, w.j, r);
    return r;
  }
};

}  // namespace

Index tile(const Problem& problem, Index threshold, BaseCase base_case) {
  return Tile{threshold, base_case}.eliminate(problem, 0, 1);
}

}  // namespace rpm
