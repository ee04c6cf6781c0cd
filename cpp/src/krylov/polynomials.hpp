// Schoolbook arithmetic on polynomials over any Field, whose quadratic cost is far below that of
// the matrices they come from. A polynomial is one row of coefficients, the constant term first.
#pragma once

#include "krylov/block.hpp"

namespace rpm::polynomials {

// The monic polynomial with those lower coefficients.
Block monic(const Field& field, Window lower);
inline Block one(const Field& field) { return monic(field, {nullptr, 0, 0, 1, 0}); }

// In each of these `f` is monic, and so is `g` in the first two.
Block product(const Field& field, Window f, Window g);
// f / g, where g divides f.
Block quotient(const Field& field, Window f, Window g);
// The monic gcd. `g` may be zero, or have zeros as its last coefficients.
Block gcd(const Field& field, Window f, Window g);

}  // namespace rpm::polynomials
