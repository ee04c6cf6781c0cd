// Triangular systems.
#pragma once

#include "fields/ring.hpp"

namespace rpm {

// b <- t^-1 * b (kLeft) or b * t^-1 (kRight). Nothing is inverted here: a lower triangle has ones
// on its diagonal, and an upper one brings the inverses of its own.
void solve_triangular(const Ring& ring, Window b, const Triangle& t, Side side);

}  // namespace rpm
