// Elimination in the integers, along known pivots.
//
// Its cost follows the entries that really occur, where that of working modulo primes follows
// Hadamard's bound. It wins on sparse or structured matrices, and on small ones with huge entries.
#pragma once

#include <vector>

#include "rational/integers.hpp"
#include "rational/modular.hpp"

namespace rpm {

// row i <- (multiplier * row i - a multiple of row k) / divisor, which makes entry (i, k) zero.
// Both rows are zero left of column k. `multiplier` comes in as the last one of row i, or 0.
void cancel_entry(IntegerMatrix& a, Index i, Index k, fmpz* multiplier, fmpz* divisor,
                  Meter& meter);

// The nanoseconds to allow an exact elimination of the first `steps` pivots, before turning to a
// method that costs `rival`; 0 if it is hopeless. `bits` are from minor_bits(), for at least
// `steps` sizes, and `model` shows where the factors are zero.
double exact_budget(const ModularElimination& model, const std::vector<double>& bits, Index steps,
                    double rival);

}  // namespace rpm
