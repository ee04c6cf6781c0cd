// Triangular systems.
#pragma once

#include "fields/field.hpp"
#include "rpm/forms.hpp"

namespace rpm {

// The unit lower or the upper triangle at the top left of a block. Nothing else of it is read.
struct Triangle {
  Block block;
  Part part;
  Block inverses;  // for kUpper, one row: the inverses of the diagonal

  [[nodiscard]] Triangle from(Index k) const {
    return {block.from(k, k), part, part == Part::kUpper ? inverses.from(0, k) : inverses};
  }
};

// b <- t^-1 * b (kLeft) or b * t^-1 (kRight).
void solve_triangular(const Field& field, Block b, const Triangle& t, Side side);

}  // namespace rpm
