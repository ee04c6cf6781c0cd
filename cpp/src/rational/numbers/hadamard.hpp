// Bounds on the minors that an elimination meets.
#pragma once

#include <vector>

#include "rational/numbers/integer_matrix.hpp"

namespace rpm {

// For each k < count, a number of bits b such that 2^b exceeds the absolute value of every minor of
// `a` on the first k pivots' rows and columns, one more row and one more column. They never
// decrease. `count` is at most the rank plus one.
std::vector<double> minor_bits(const IntegerMatrix& a, const Pivots& pivots, Index count);

}  // namespace rpm
