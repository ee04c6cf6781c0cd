// The one loop nest around every plan on bits.
#pragma once

#include "kernels/kernel.hpp"
#include "product/formula.hpp"

namespace rpm {

// c -= a * b over GF(p^k), for p = marks + 1, on the planes of storage/planes.hpp. The formula is
// null for k = 1. No window is empty.
void sliced_submul(const Kernel& kernel, Index marks, const Formula* formula, Window c, Window a,
                   Window b);

}  // namespace rpm
