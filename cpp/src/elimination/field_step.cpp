#include "elimination/field_step.hpp"

#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "tuning/elimination.hpp"

namespace rpm {
namespace {

Index panel_width(Window slab) { return slab.rows + tuning::kPanelSpareColumns; }

}  // namespace

FieldStep::FieldStep(const Problem& problem, Index threshold)
    : problem_(problem),
      in_place_(threshold > 0 ? &Field::base_case_in_place : &Field::eliminate_in_place),
      most_rows_(threshold > 0 ? threshold : problem.a.rows),
      panel_rows_(tuning::kPanelRows) {}

std::optional<Index> FieldStep::eliminate(Index top, Index height, Index k, Index* order) {
  if (height > most_rows_) {
    return std::nullopt;
  }
  const Field& field = problem_.field;
  const Window a = problem_.a;
  const Window slab = a.sub(top, k, height, a.cols - k);
  Index* pivot_rows = problem_.rows + k;
  const Window inverses = problem_.inverses.from(0, k);
  std::optional<Index> whole = (field.*in_place_)(slab, pivot_rows, order, inverses);
  if (!whole && !eliminate_panel(slab, pivot_rows, order, inverses)) {
    if (height <= field.base_size()) {
      whole = field.base_case_in_place(slab, pivot_rows, order, inverses);
    }
    if (!whole) {
      return std::nullopt;
    }
  }
  const Index rank = whole.value_or(height);
  append_the_rest(order, rank, slab.cols);
  permute_columns(field, slab, order);
  if (!whole) {
    solve_triangular(field, slab.from(0, panel_width(slab)), {slab, Part::kLower, {}}, Side::kLeft);
  }
  for (Index t = 0; t < rank; ++t) {
    pivot_rows[t] += top;
    if (pivot_rows[t] != k + t) {
      field.copy(a.row(k + t).from(0, k + t), a.row(pivot_rows[t]).from(0, k + t));
    }
  }
  return rank;
}

// Most often every row of a wide slab has its pivot in the first few columns. The others then need
// only a triangular solve. Returns whether that panel was eliminated in place.
bool FieldStep::eliminate_panel(Window slab, Index* pivot_rows, Index* pivot_cols,
                                Window inverses) {
  const Index width = panel_width(slab);
  if (slab.rows > panel_rows_ || slab.cols <= width) {
    return false;
  }
  const Field& field = problem_.field;
  const ScratchWindow panel(field, slab.rows, width);
  field.copy(panel, slab.col_range(0, width));
  const std::optional<Index> rank = (field.*in_place_)(panel, pivot_rows, pivot_cols, inverses);
  if (rank != slab.rows) {
    panel_rows_ = rank || slab.rows <= field.base_size() ? 0 : slab.rows - 1;
    return false;
  }
  field.copy(slab.col_range(0, width), panel);
  return true;
}

}  // namespace rpm
