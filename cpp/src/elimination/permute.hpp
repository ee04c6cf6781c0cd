// Moving the rows and columns of a window.
#pragma once

#include "fields/ring.hpp"

namespace rpm {

// Completes order[0..chosen), which are distinct, with the other indices below `count` in order.
void append_the_rest(Index* order, Index chosen, Index count);

// Entry, row or column i becomes the one that was at order[i].
void permute_labels(Index* labels, const Index* order, Index count);
void permute_rows(const Ring& ring, Window x, const Index* order);
void permute_columns(const Ring& ring, Window x, const Index* order);

// Exchanges two windows of one shape.
void swap_windows(const Ring& ring, Window x, Window y);

}  // namespace rpm
