// Moving the columns of a matrix of packed bits.
#pragma once

#include "fields/block.hpp"

namespace rpm {

// As Field::transpose and Field::gather_columns.
void transpose_bits(Block to, Block from);
void gather_bit_columns(Block to, Block from, const Index* order);

}  // namespace rpm
