// Matrices with at most two entries in each row: the edges of a graph by its vertices, or the faces
// of a manifold's top cells. Their elimination is a union-find.
#pragma once

#include <optional>

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

bool is_graph(const SparseMatrix& a);

// The column of the pivot of each row, or -1. It gives up once the meter passes `limit`.
std::optional<Array<Index>> graph_pivots(const SparseMatrix& a, Meter& meter, double limit);

}  // namespace rpm
