// Linear systems over the integers.
//
// A system is A x = b, where A is m x n with m >= n and an invertible top square. The right-hand
// sides are the rows of a matrix `sides`, and so are the solutions.
#pragma once

#include "rational/integers.hpp"

namespace rpm {

// Solution t is row t of `numerators` over denominators[t], not in lowest terms.
struct Solutions {
  Solutions(Index count, Index unknowns) : numerators(count, unknowns), denominators(1, count) {}

  IntegerMatrix numerators;
  IntegerMatrix denominators;  // one row
};

// Returns false if some system has no solution. A singular square is a std::invalid_argument.
bool solve_systems(Solutions& x, const IntegerMatrix& a, const IntegerMatrix& sides, Meter& meter);

// For a small matrix, the gcds that find common factors cost as much as the rest.
inline ScaledMatrix::Contents contents_for(Index unknowns) {
  return unknowns < tuning::kFewestForContents ? ScaledMatrix::Contents::kNone
                                               : ScaledMatrix::Contents::kOfRowsAndColumns;
}

// The size of such a problem, and what each method is expected to cost at worst.
struct SystemSize {
  Index rows, unknowns, sides;
  double entry_bits;  // of A
  double minor_bits;  // a bound on the numerators and the denominator of a solution

  [[nodiscard]] double lifting_cost() const;
  [[nodiscard]] double fraction_free_cost() const;
  [[nodiscard]] double cost() const;
};

}  // namespace rpm
