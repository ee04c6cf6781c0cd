// Storage for the fields whose entries are a whole number of bytes.
#pragma once

#include "fields/byte_ring.hpp"
#include "fields/field.hpp"

namespace rpm {

using ByteField = InBytes<Field>;

}  // namespace rpm
