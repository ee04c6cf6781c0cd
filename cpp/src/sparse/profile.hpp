// The rank profile matrix of a sparse matrix, by exact arithmetic in its own field.
#pragma once

#include <functional>
#include <optional>

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

// It is told, ahead of each long step, what the rest is expected to cost. It may stop the search.
using Stopper = std::function<bool(double ahead)>;

// The pivots, by increasing row. Over the rationals it gives up once the meter passes `limit`.
std::optional<Pivots> sparse_profile(const SparseMatrix& a, Meter& meter, double limit,
                                     const Stopper& stops = {});

}  // namespace rpm
