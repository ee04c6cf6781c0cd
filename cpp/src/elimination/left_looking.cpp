// Product search with rotations, bringing a row or column up to date only when the search meets it.
#include "elimination/elimination.hpp"
#include "elimination/pivot_moves.hpp"
#include "elimination/triangular.hpp"
#include "runtime/scratch.hpp"

namespace rpm {

// The leading height x width block is eliminated: it holds k pivots, and zeros in what remains of
// it. It grows by a column while it is square, then by a row, which visits entries in the order of
// Search::kProduct. A pivot found in the new line is the only non-zero of its row or column there,
// so the block needs no update.
Index left_looking(const Problem& problem) {
  const auto& [field, a, rows, cols, inverses] = problem;
  reset_labels(problem);
  const ScratchWindow line(field, 1, a.rows);
  Index k = 0;
  Index height = 0;
  Index width = 0;
  while (height < a.rows || width < a.cols) {
    if (width < a.cols && (width <= height || height == a.rows)) {
      const Window solved = a.sub(0, width, k, 1);
      const Window rest = a.sub(k, width, height - k, 1);
      solve_triangular(field, solved, {a, Part::kLower, {}}, Side::kLeft);
      field.submul(rest, a.sub(k, 0, rest.rows, k), solved);
      field.transpose(line.col_range(0, rest.rows), rest);
      const Index i = k + field.first_nonzero(line.col_range(0, rest.rows));
      if (i < height) {
        place_pivot(problem, k++, i, width, height);
      }
      ++width;
    } else {
      const Window solved = a.sub(height, 0, 1, k);
      const Window rest = a.sub(height, k, 1, width - k);
      solve_triangular(field, solved, {a, Part::kUpper, inverses}, Side::kRight);
      field.submul(rest, solved, a.sub(0, k, k, rest.cols));
      const Index j = k + field.first_nonzero(rest);
      if (j < width) {
        place_pivot(problem, k++, height, j, height + 1);
      }
      ++height;
    }
  }
  return k;
}

}  // namespace rpm
