// The elimination of a block over GF(2) that fits a cache.
#pragma once

#include "kernels/plans/bit_kernel.hpp"

namespace rpm {

// As an EliminateInPlace, by whichever of the kernel's suits the shape.
Index eliminate_small_block(const BitKernel& kernel, Window x, Index* pivot_rows,
                            Index* pivot_cols);

}  // namespace rpm
