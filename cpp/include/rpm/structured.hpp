// Eliminations that make use of structure: symmetry, low rank off the diagonal, or earlier work.
#pragma once

#include "rpm/pluq.hpp"

namespace rpm {

// A symmetric matrix D, by rows. Row i has a pivot, entry (0, i) of `entries`, in column
// partners[i], or no pivot and a partner of -1. In characteristic 2 only, a row with an earlier
// partner may also be non-zero on the diagonal: that is entry (1, i).
struct SymmetricPivots {
  std::vector<Index> partners;
  Matrix entries;
};

// Overwrites `a` with the unit lower triangular L of A = L * D * L^T, and returns D, whose pivots
// are those of the rank profile matrix. Unless `a` is symmetric, it is left alone, and the call
// throws std::invalid_argument.
SymmetricPivots ldlt(Matrix& a);

// The largest rank of a block that lies strictly below the diagonal, and strictly above it.
struct QuasiseparableOrders {
  Index lower = 0;
  Index upper = 0;
};

// Throws std::invalid_argument unless `a` is square.
QuasiseparableOrders quasiseparable_orders(const Matrix& a);

// What pluq() with the default options leaves in a matrix, and what it returns.
struct Eliminated {
  Matrix lu;
  Pivots pivots;
};

// The elimination of A with the rows of `b` below it, from that of A. Throws std::invalid_argument
// if the three do not fit each other.
Eliminated stack(const Matrix& lu, const Pivots& pivots, const Matrix& b);

}  // namespace rpm
