// Submatrices in any order.
#pragma once

#include "fields/ring.hpp"
#include "rpm/operations.hpp"

namespace rpm {

// take() of rpm/operations.hpp, into a window of zeros. There is an index for each of its rows and
// for each of its columns.
void take(const Ring& ring, Window to, Window a, const Index* rows, const Index* cols, Part part);

}  // namespace rpm
