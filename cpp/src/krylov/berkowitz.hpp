// The characteristic polynomial of a small matrix, with no division and no prime.
#pragma once

#include "krylov/scaled_rows.hpp"

namespace rpm {

// Sets `to`, one row of zeros, to a positive integer times that polynomial. It takes n^4 / 4
// products, and unlike FLINT's it can be interrupted.
void berkowitz(IntegerMatrix& to, const ScaledRows& a, Meter& meter);

}  // namespace rpm
