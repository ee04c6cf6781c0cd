// Ring::scale() for a ring that has nothing quicker than its submul().
#pragma once

#include "fields/ring.hpp"

namespace rpm {

void scale_by_products(const Ring& ring, Window x, Window entry);

}  // namespace rpm
