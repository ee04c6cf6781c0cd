// Lets a field take over a whole step of the slab recursion.
#pragma once

#include <optional>

#include "elimination/elimination.hpp"

namespace rpm {

// It offers slabs to Field::eliminate_in_place(), or with a threshold those of at most that many
// rows to Field::base_case_in_place(), and puts the result in the form that slab.cpp keeps.
class FieldStep {
 public:
  FieldStep(const Problem& problem, Index threshold);

  // As Slab::eliminate(). If the field declines, it returns nothing and the matrix is unchanged.
  std::optional<Index> eliminate(Index top, Index height, Index k, Index* order);

 private:
  bool eliminate_panel(Window slab, Index* pivot_rows, Index* pivot_cols, Window inverses);

  const Problem& problem_;
  decltype(&Field::eliminate_in_place) in_place_;
  Index most_rows_;
  Index panel_rows_;  // the most that are tried; none once a panel has lacked a pivot
};

}  // namespace rpm
