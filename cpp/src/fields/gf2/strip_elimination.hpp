// The elimination of a large block over GF(2).
#pragma once

#include "kernels/plans/bit_kernel.hpp"

namespace rpm {

bool can_use_strips(Window x);

// As an EliminateInPlace. It rearranges whole rows of the matrix that holds x, and restores what
// lies outside x only if it is not interrupted.
Index eliminate_in_strips(const BitKernel& kernel, const StripPlan& plan, Window x,
                          Index* pivot_rows, Index* pivot_cols);

}  // namespace rpm
