// c -= a * b modulo an odd word-size prime.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

// By whichever of `products` is expected to be quickest for the shape.
void submul(const WordProducts& products, Block c, Block a, Block b);

// By one plan. No block is empty.
void packed_submul(const Plan& plan, Block c, Block a, Block b);

}  // namespace rpm
