// The determinant of a sparse matrix.
#pragma once

#include "rpm/sparse.hpp"
#include "sparse/steering.hpp"

namespace rpm {

// `a` is well formed and square. The result has one row and one column.
SparseMatrix determinant_of(const SparseMatrix& a, const Steering& steering);

}  // namespace rpm
