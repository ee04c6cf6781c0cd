// Eliminating and solving on small blocks modulo a prime below 2^32.
#pragma once

#include "storage/modulus.hpp"
#include "storage/triangle.hpp"

namespace rpm {

// Work on small blocks, in a floating-point copy that has `entry_bytes` an entry. Null if p > 2^32.
struct RealBlocks {
  // Field::eliminate_in_place(), on at most kMostRows rows.
  static constexpr Index kMostRows = 256;
  Index (*eliminate)(const Modulus& modulus, Window x, Index* pivot_rows, Index* pivot_cols,
                     Window inverses) = nullptr;
  // Ring::solve_in_place(), for a triangle of at most `most_unknowns` rows.
  void (*solve)(const Modulus& modulus, Window b, const Triangle& t, Side side) = nullptr;
  Index most_unknowns = 0;
  Index entry_bytes = 0;
};

}  // namespace rpm
