// Triangular systems.
#pragma once

#include "fields/field.hpp"

namespace rpm {

// b <- t^-1 * b (kLeft) or b * t^-1 (kRight).
void solve_triangular(const Field& field, Window b, const Triangle& t, Side side);

}  // namespace rpm
