// Triangular systems.
#pragma once

#include "fields/field.hpp"
#include "rpm/operations.hpp"

namespace rpm {

// The unit lower or the upper triangle at the top left of a window. Nothing else of it is read.
struct Triangle {
  Window window;
  Part part;
  Window inverses;  // for kUpper, one row: the inverses of the diagonal

  [[nodiscard]] Triangle from(Index k) const {
    return {window.from(k, k), part, part == Part::kUpper ? inverses.from(0, k) : inverses};
  }
};

// b <- t^-1 * b (kLeft) or b * t^-1 (kRight).
void solve_triangular(const Field& field, Window b, const Triangle& t, Side side);

}  // namespace rpm
