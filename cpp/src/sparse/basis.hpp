// A largest invertible minor of a sparse matrix, by exact arithmetic in its own field.
#pragma once

#include "sparse/minor_solver.hpp"

namespace rpm {

// Its rows and its columns, both increasing. If `first_rows`, the rows are the row rank profile.
// Over the rationals it gives up once the meter passes `limit`.
std::optional<Pivots> sparse_basis(const SparseMatrix& a, bool first_rows, Meter& meter,
                                   const Steering& steering, double limit = INFINITY);

// The column rank profile of `a`, from its factors. It gives up once the meter passes `limit`.
std::optional<std::vector<Index>> first_columns(const SparseMatrix& a, const MinorSolver& solver,
                                                Meter& meter, const Steering& steering,
                                                double limit);

// Those of the lines that have an entry, and are not listed.
std::vector<Index> other_rows(const SparseMatrix& a, const std::vector<Index>& listed);

}  // namespace rpm
