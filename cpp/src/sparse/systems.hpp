// Sparse linear systems whose matrix has independent columns.
#pragma once

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"
#include "sparse/steering.hpp"

namespace rpm {

struct Attempt {
  enum Status {
    kSolved,
    kInconsistent,
    kDependent,  // the columns are, or over the rationals seem to be
    kGaveUp,
  };
  Status status;
  SparseMatrix x{};
};

// Solves a * x = b. It gives up rather than let the meter pass `limit`. If the columns are known to
// be independent, they never seem otherwise.
Attempt solve_columns(const SparseMatrix& a, const SparseMatrix& b, bool known_independent,
                      Meter& meter, const Steering& steering, double limit = INFINITY);

}  // namespace rpm
