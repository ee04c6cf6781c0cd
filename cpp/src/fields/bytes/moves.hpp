// Moving entries that are a whole number of bytes.
#pragma once

#include "storage/window.hpp"

namespace rpm {

// As the members of Ring, for entries of `size` bytes.
void copy_bytes(Window to, Window from, Index size);
void clear_bytes(Window x, Index size);
void transpose_bytes(Window to, Window from, Index size);
void gather_byte_columns(Window to, Window from, const Index* order, Index size);
Index first_nonzero_entry(Window row, Index size);

}  // namespace rpm
