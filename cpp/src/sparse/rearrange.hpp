// Rearranging sparse matrices that are known to be well formed.
#pragma once

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

SparseMatrix transposed(const SparseMatrix& a, Meter& meter);
SparseMatrix taken(const SparseMatrix& a, const std::vector<Index>& rows,
                   const std::vector<Index>& cols, Part part, Meter& meter);
// Appends the lines below `count` that are not listed, in their order.
void complete_order(std::vector<Index>& lines, Index count);

}  // namespace rpm
