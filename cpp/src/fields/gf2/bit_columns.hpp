// Moving the columns of a matrix of packed bits.
#pragma once

#include "storage/window.hpp"

namespace rpm {

// As Ring::transpose and Ring::gather_columns.
void transpose_bits(Window to, Window from);
void gather_bit_columns(Window to, Window from, const Index* order);

}  // namespace rpm
