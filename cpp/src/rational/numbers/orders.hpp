// Orders of rows and columns.
#pragma once

#include <vector>

#include "rpm/pluq.hpp"

namespace rpm {

// 0, 1, ..., count - 1.
std::vector<Index> identity_order(Index count);
// Whether it is a permutation of those.
bool is_order(std::vector<Index> order, Index count);
// Whether the pivots' order changes the sign of the determinant.
bool negates(const Pivots& pivots);

}  // namespace rpm
