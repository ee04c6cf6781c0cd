// c += a * b over GF(2), on packed bits.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

void bit_addmul(const BitKernel& kernel, Block c, Block a, Block b);

}  // namespace rpm
