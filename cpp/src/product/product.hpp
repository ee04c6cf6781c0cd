// c -= a * b modulo an odd word-size prime.
#pragma once

#include "kernels/kernel.hpp"
#include "product/staircase.hpp"

namespace rpm {

// By whichever of `products` is expected to be quickest for the shape.
void submul(const WordProducts& products, Window c, Window a, Window b);

// The nanoseconds of one multiply-add in a large product, by the best of them.
double least_term_cost(const WordProducts& products);

// By one plan, skipping the leading zeros of b that `stairs` describes. No window is empty.
void packed_submul(const Plan& plan, Window c, Window a, Window b, const Staircase& stairs);

inline void packed_submul(const Plan& plan, Window c, Window a, Window b) {
  packed_submul(plan, c, a, b, Staircase(b, plan.word_bytes));
}

}  // namespace rpm
