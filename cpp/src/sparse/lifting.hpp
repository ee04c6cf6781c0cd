// Dixon's p-adic lifting, on the sparse factors of a matrix modulo p.
#pragma once

#include "sparse/cleared.hpp"
#include "sparse/minor_solver.hpp"
#include "sparse/systems.hpp"

namespace rpm {

// The nanoseconds of one more digit of that many solutions.
double sparse_step_cost(const SparseMatrix& a, const MinorSolver& solver, Index sides);

// Solves a.given * x = b. `solver` is of a.image(p), for a narrow prime, with a pivot in each
// column. It gives up rather than let the meter pass `limit`.
Attempt lift_sparsely(const ClearedMatrix& a, const MinorSolver& solver, Prime p,
                      const SparseMatrix& b, Meter& meter, double limit);

}  // namespace rpm
