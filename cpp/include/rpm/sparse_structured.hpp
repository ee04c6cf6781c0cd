// The symmetric factorization of rpm/structured.hpp, for sparse matrices.
#pragma once

#include <optional>

#include "rpm/sparse.hpp"

namespace rpm {

// A = L * D * L^T.
struct SparseSymmetric {
  SparseMatrix l;
  SparseMatrix d;
};
// A matrix that is not symmetric is a std::invalid_argument. If `may_decline`, it gives nothing
// where L fills in so much that a dense elimination is quicker, and fits in memory.
std::optional<SparseSymmetric> sparse_ldlt(const SparseMatrix& a, bool may_decline = false);

}  // namespace rpm
