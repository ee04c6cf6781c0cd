// c -= a * b modulo an odd word-size prime.
#pragma once

#include "kernels/plans/word_plan.hpp"
#include "product/staircase.hpp"
#include "rpm/operations.hpp"

namespace rpm {

// By whichever of `products` is expected to be quickest for the shape.
void submul(const WordProducts& products, Window c, Window a, Window b);

// Ring::submul_upper().
bool submul_upper(const WordProducts& products, Window c, Window a, Window b);

// By one plan, skipping the leading zeros of b that `stairs` describes. No window is empty. With
// Part::kUpper, each entry below the diagonal of c may be left as it is.
void packed_submul(const Plan& plan, Window c, Window a, Window b, const Staircase& stairs,
                   Part part = Part::kAll);

inline void packed_submul(const Plan& plan, Window c, Window a, Window b) {
  packed_submul(plan, c, a, b, Staircase(b, plan.word_bytes));
}

}  // namespace rpm
