// A triangular factor of a system.
#pragma once

#include "rpm/operations.hpp"
#include "storage/window.hpp"

namespace rpm {

// The unit lower or the upper triangle at the top left of a window. Nothing else of it is read.
struct Triangle {
  Window window;
  Part part;
  Window inverses;  // for kUpper, one row: the inverses of the diagonal

  [[nodiscard]] bool is_upper() const { return part == Part::kUpper; }
  [[nodiscard]] Triangle from(Index k) const {
    return {window.from(k, k), part, is_upper() ? inverses.from(0, k) : inverses};
  }
};

// How many unknowns each system of b has, when a triangle multiplies them from that side.
inline Index unknowns_of(Window b, Side side) { return side == Side::kLeft ? b.rows : b.cols; }
inline Index systems_of(Window b, Side side) { return side == Side::kLeft ? b.cols : b.rows; }

}  // namespace rpm
