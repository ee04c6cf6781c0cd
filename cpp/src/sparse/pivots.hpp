// The pivots of a sparse matrix over the rationals, from its images modulo primes.
#pragma once

#include "images/driver.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

// `a` is well formed, and its field is null.
Verdict prove_pivots(const SparseMatrix& a, const Demand& demand);

}  // namespace rpm
