// For the plugin: the product of rational matrices whose entries are short.
#pragma once

#include "rpm/rational.hpp"

namespace rpm::detail {

// Sets `c`, which is zero and has the right shape, to a * b by one product modulo a prime. Returns
// false, and leaves it alone, if the numerators over one denominator may pass 2^60.
bool short_product(fmpq_mat_t c, const fmpq_mat_t a, const fmpq_mat_t b);

}  // namespace rpm::detail
