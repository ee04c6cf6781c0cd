// c += a * b over GF(2), on packed bits.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

void bit_addmul(const Kernel& kernel, Window c, Window a, Window b);

}  // namespace rpm
