// The rank profile matrix of a sparse matrix, by exact arithmetic in its own field.
#pragma once

#include <optional>

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

// The pivots, by increasing row. Over the rationals it gives up once the meter passes `limit`.
std::optional<Pivots> sparse_profile(const SparseMatrix& a, Meter& meter, double limit);

}  // namespace rpm
