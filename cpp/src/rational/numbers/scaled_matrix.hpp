// From a rational matrix to an integer one.
#pragma once

#include "rational/numbers/integer_matrix.hpp"

namespace rpm {

// A rational matrix written as row_scales[i] * integers(i, j) * col_scales[j]. Denominators are
// cleared row by row, and common factors are taken out of each row and column. No pivot changes.
struct ScaledMatrix {
  // Which common factors are taken out.
  enum class Contents { kNone, kOfRows, kOfRowsAndColumns };
  ScaledMatrix(const fmpq_mat_t a, Meter& meter, Contents contents = Contents::kOfRowsAndColumns);
  // Whether every scale is 1.
  [[nodiscard]] bool is_unscaled() const;

  IntegerMatrix integers;
  RationalMatrix row_scales;  // one row
  IntegerMatrix col_scales;   // one row
};

// For a small matrix, the gcds that find common factors cost as much as the rest.
inline ScaledMatrix::Contents contents_for(Index unknowns) {
  return unknowns < tuning::kFewestForContents ? ScaledMatrix::Contents::kNone
                                               : ScaledMatrix::Contents::kOfRowsAndColumns;
}

}  // namespace rpm
