// Bringing many fractions with one denominator to lowest terms.
#pragma once

#include <vector>

#include "rational/numbers/integer_matrix.hpp"

namespace rpm {

struct PendingFraction {
  fmpz* numerator;  // it is left with no meaningful value
  fmpq* target;     // zero so far
};

// Sets each target to its numerator over `denominator`.
void write_fractions(const std::vector<PendingFraction>& fractions, const fmpz* denominator,
                     Meter& meter);

}  // namespace rpm
