// Lexicographic search with rotations: Algorithm 1 of the paper under a recursion on rows.
//
// Rows are not rotated as pivots are found. Row k of U is written straight to its final place,
// which is row k of the matrix from column k on. The multipliers of each row, its entries of L,
// stay in the row where they were computed. They never overlap U, since row i has at most i of
// them. One last pass moves the multipliers to the rows where the rotations would have left them.
#include <algorithm>
#include <numeric>

#include "elimination/elimination.hpp"
#include "elimination/field_step.hpp"
#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "fields/planes/overlaid_planes.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/elimination.hpp"

namespace rpm {
namespace {

class Slab {
 public:
  Slab(const Problem& problem, Index threshold, bool reports)
      : field_(problem.field),
        a_(problem.a),
        problem_(problem),
        threshold_(threshold > 0 ? threshold : field_.base_size()),
        field_step_(problem, threshold),
        reports_(reports) {}

  Index run() {
    const Index rank = eliminate(0, a_.rows, 0, problem_.cols);
    append_the_rest(problem_.rows, rank, a_.rows);
    sort_multipliers(rank);
    return rank;
  }

 private:
  // Eliminates `height` rows from `top` on, which are already reduced by the k pivots above them.
  // Returns their rank, and in `order` the new order of the columns from k on.
  //
  //   [ A1 ]      [ U1 | V1 ]     X = A21 / U1       [ U1 | V1' ]
  //   [ A2 ]  ->  [ A21| A22]     A22 -= X V1    ->  [ X  | U2  ]
  Index eliminate(Index top, Index height, Index k, Index* order) {
    const Index width = a_.cols - k;
    if (width == 0) {
      return 0;
    }
    // Rows of zeros need no work, and in a matrix of low rank most become so.
    for (; height > 0 && field_.first_nonzero(a_.sub(top, k, 1, width)) == width; ++top, --height) {
      checkpoint(4 + static_cast<double>(width) / 8);
    }
    if (height == 0) {
      std::iota(order, order + width, 0);
      return 0;
    }
    // The field may take over the whole step.
    if (const std::optional<Index> rank = field_step_.eliminate(top, height, k, order)) {
      report(top + height - 1);
      return *rank;
    }
    if (height <= threshold_) {
      return base_case(top, height, k, order);
    }
    // Whole base cases in the first half, so that blocks stay aligned with vectors and words.
    const Index half = (height / threshold_ + 1) / 2 * threshold_;
    const Index r1 = eliminate(top, half, k, order);
    const Window u = a_.sub(k, k, r1, width);
    const Window v = u.from(0, r1);
    if (r1 > 0) {
      const Window below = a_.sub(top + half, k, height - half, width);
      const Window x = below.col_range(0, r1);
      permute_columns(field_, below, order);
      solve_triangular(field_, x, {u, Part::kUpper, problem_.inverses.from(0, k)}, Side::kRight);
      field_.submul(below.from(0, r1), x, v);
    }
    const ScratchIndices later(v.cols);
    const Index r2 = eliminate(top + half, height - half, k + r1, later.data());
    if (r2 > 0) {
      permute_columns(field_, v, later.data());
      permute_labels(order + r1, later.data(), v.cols);
    }
    return r1 + r2;
  }

  // Algorithm 1, with the numbers of its lines. A row, or a pivot's column of multipliers, is
  // computed in one delayed sum at the time it is needed. The column rotations are put off too.
  // Until the end the rows of U are simply zero in the columns of earlier pivots, and the
  // multipliers wait in `l`.
  Index base_case(Index top, Index height, Index k, Index* order) {
    const Index width = a_.cols - k;
    const Window slab = a_.sub(top, k, height, width);
    const Window u = a_.sub(k, k, std::min(height, width), width);
    const ScratchWindow l(field_, height, u.rows);
    Index* pivot_rows = problem_.rows + k;
    Index r = 0;
    for (Index i = 0; i < height && r < width; ++i) {
      report(top + i);
      field_.submul(slab.row(i), l.sub(i, 0, 1, r), u.row_range(0, r));  // line 3
      const Index s = field_.first_nonzero(slab.row(i));                 // line 7
      checkpoint(static_cast<double>(width));
      if (s == width) {  // lines 4, 5
        continue;
      }
      const Index below = height - i - 1;
      const Window column = l.sub(i + 1, r, below, 1);
      const Window inverse = problem_.inverses.column(k + r);
      field_.invert(inverse, slab.entry(i, s));
      field_.copy(column, slab.sub(i + 1, s, below, 1));
      field_.submul(column, l.sub(i + 1, 0, below, r), u.sub(0, s, r, 1));  // line 8
      field_.scale(column, inverse);                                        // line 9
      if (k + r != top + i) {
        field_.copy(u.row(r), slab.row(i));
      }
      pivot_rows[r] = top + i;  // line 11
      order[r++] = s;           // lines 10, 12
    }
    append_the_rest(order, r, width);
    permute_columns(field_, u.row_range(0, r), order);
    // The rows after pivot t, down to the next pivot's row, have t + 1 multipliers.
    for (Index t = 0; t < r; ++t) {
      const Index first = pivot_rows[t] - top + 1;
      const Index end = t + 1 < r ? pivot_rows[t + 1] - top + 1 : height;
      field_.copy(slab.sub(first, 0, end - first, t + 1), l.sub(first, 0, end - first, t + 1));
    }
    return r;
  }

  // The row rotations, all at once: multipliers of pivot rows move up, those of the others down.
  void sort_multipliers(Index rank) {
    const Index* rows = problem_.rows;
    Index settled = 0;
    while (settled < rank && rows[settled] == settled) {
      ++settled;
    }
    const ScratchWindow saved(field_, rank - settled, rank);
    for (Index k = settled; k < rank; ++k) {
      field_.copy(saved.sub(k - settled, 0, 1, k), a_.sub(rows[k], 0, 1, k));
    }
    // From the bottom up. A row that stays has no pivot row after it, so it is already complete.
    for (Index i = a_.rows - 1; i >= rank; --i) {
      if (rows[i] != i) {
        const Index pivots_above = rows[i] - (i - rank);
        field_.copy(a_.sub(i, 0, 1, pivots_above), a_.sub(rows[i], 0, 1, pivots_above));
        field_.clear(a_.row(i).from(0, pivots_above));
      }
    }
    for (Index k = settled; k < rank; ++k) {
      field_.copy(a_.sub(k, 0, 1, k), saved.sub(k - settled, 0, 1, k));
    }
  }

  void report(Index row) const {
    if (reports_) {
      report_progress(static_cast<double>(row) / static_cast<double>(a_.rows));
    }
  }

  const Field& field_;
  Window a_;
  const Problem& problem_;
  Index threshold_;
  FieldStep field_step_;
  bool reports_;
};

// `lu` holds the planes of the problem's window, and is left with those of the factors.
Index slab_on_planes(const PlaneField& planes, Window lu, const Problem& problem, bool reports) {
  const ScratchWindow inverses(planes, 1, std::min(lu.rows, lu.cols));
  const Index rank = Slab({planes, lu, problem.rows, problem.cols, inverses}, 0, reports).run();
  planes.merge(inverses.col_range(0, rank), problem.inverses.col_range(0, rank));
  return rank;
}

// With no threshold, and on planes where the field is quicker there.
Index default_slab(const Problem& problem, bool reports) {
  const Window a = problem.a;
  const PlaneField* const planes = problem.field.on_planes();
  if (planes == nullptr || !planes->repays_elimination(a.rows, a.cols)) {
    return Slab(problem, 0, reports).run();
  }
  const InPlanes lu(*planes, a);
  const Index rank = slab_on_planes(*planes, lu, problem, reports);
  planes->merge(lu, a);
  return rank;
}

}  // namespace

Index slab(const Problem& problem, Index threshold) {
  return threshold > 0 ? Slab(problem, threshold, true).run() : default_slab(problem, true);
}

Index slab_of_matrix(const Problem& problem) {
  const Window a = problem.a;
  const PlaneField* const planes = problem.field.on_planes();
  if (planes == nullptr || a.rows * a.stride < tuning::kFewestOverlaidBytes ||
      !OverlaidPlanes::fit(*planes, a) || !planes->repays_elimination(a.rows, a.cols)) {
    return slab(problem);
  }
  OverlaidPlanes lu(*planes, a);
  lu.split();
  const Index rank = slab_on_planes(*planes, lu, problem, true);
  lu.merge(problem.field.entry_bits() / 8);
  return rank;
}

Index quiet_slab(const Problem& problem) { return default_slab(problem, false); }

Index crout(const Problem& problem) { return Slab(problem, problem.a.rows, false).run(); }

// A^T = L U gives A = (U^T / D) (D L^T), with D the diagonal of pivots.
Index transposed_slab(const Problem& problem, Index threshold) {
  const auto& [field, a, rows, cols, inverses] = problem;
  const ScratchWindow t(field, a.cols, a.rows);
  field.transpose(t, a);
  const Index rank = slab({field, t, cols, rows, inverses}, threshold);
  for (Index k = 0; k < rank; ++k) {
    field.scale(t.row(k).from(0, k + 1), inverses.column(k));
  }
  field.transpose(a, t);
  for (Index k = 0; k < rank; ++k) {
    field.scale(a.row(k).from(0, k + 1), a.entry(k, k));
  }
  return rank;
}

}  // namespace rpm
