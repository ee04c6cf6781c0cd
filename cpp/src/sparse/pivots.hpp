// The pivots of a sparse matrix over the rationals, from its images modulo primes.
#pragma once

#include "images/driver.hpp"
#include "rpm/sparse.hpp"
#include "sparse/steering.hpp"

namespace rpm {

// `a` is well formed, and its field is null.
Verdict prove_pivots(const SparseMatrix& a, const Demand& demand);
// The same for what sparse_basis() gives.
Verdict prove_basis(const SparseMatrix& a, bool first_rows, const Demand& demand,
                    const Steering& steering);

}  // namespace rpm
