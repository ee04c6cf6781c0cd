// Bareiss's fraction-free elimination, for matrices too small to repay work modulo primes. FLINT
// has it too, but cannot be interrupted there, and aborts when memory runs out.
#pragma once

#include "rational/systems.hpp"

namespace rpm {

void fraction_free_determinant(fmpz* determinant, const IntegerMatrix& a, Meter& meter);

// As solve_systems().
bool solve_fraction_free(Solutions& x, const IntegerMatrix& a, const IntegerMatrix& sides,
                         Meter& meter);

[[noreturn]] void refuse_singular();

}  // namespace rpm
