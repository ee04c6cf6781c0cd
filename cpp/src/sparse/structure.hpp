// What the positions of the non-zero entries alone say about the rank profile matrix.
#pragma once

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

// Whether these pivots, by increasing row, are those that the matrix would have if its non-zero
// entries were independent variables. No leading submatrix has a higher rank than it has then, nor
// a lower one than in an image, so this proves the pivots of an image. It gives up, and returns
// false, once the meter passes `limit`.
bool are_generic(const SparseMatrix& a, const Pivots& pivots, Meter& meter, double limit);

// The rows that their positions do not show to be combinations of the rows in `basis`, or of the
// earlier ones among them. Those are independent and increasing. Once the meter passes `limit`,
// every other row is in doubt.
std::vector<Index> rows_in_doubt(const SparseMatrix& a, const std::vector<Index>& basis,
                                 bool earlier_only, Meter& meter, double limit);

}  // namespace rpm
