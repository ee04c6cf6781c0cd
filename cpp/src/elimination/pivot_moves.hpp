// Bringing the pivots of a Problem to its diagonal.
#pragma once

#include "elimination/elimination.hpp"

namespace rpm {

// Rotates the `count` rows or columns from `start` on to position `k`, labels included.
void rotate_rows(const Problem& problem, Index k, Index start, Index count);
void rotate_columns(const Problem& problem, Index k, Index start, Index count);

// Makes entry (i, j) pivot k: brings it to (k, k), and divides the entries below it by it, down to
// row `end`, exclusive.
void place_pivot(const Problem& problem, Index k, Index i, Index j, Index end,
                 const Options& options = {});

void reset_labels(const Problem& problem);

}  // namespace rpm
