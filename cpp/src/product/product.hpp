// c -= a * b modulo an odd word-size prime.
#pragma once

#include "kernels/kernel.hpp"
#include "product/staircase.hpp"

namespace rpm {

// By whichever of `products` is expected to be quickest for the shape.
void submul(const WordProducts& products, Window c, Window a, Window b);

// By one plan, skipping the leading zeros of b that `stairs` describes. No window is empty.
void packed_submul(const Plan& plan, Window c, Window a, Window b, const Staircase& stairs);

inline void packed_submul(const Plan& plan, Window c, Window a, Window b) {
  plan.whole != nullptr ? plan.whole(c, a, b)
                        : packed_submul(plan, c, a, b, Staircase(b, plan.word_bytes));
}

}  // namespace rpm
