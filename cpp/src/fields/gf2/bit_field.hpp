// GF(2) on packed bits.
#pragma once

#include "rpm/matrix.hpp"

namespace rpm {

FieldPtr bit_field();

}  // namespace rpm
