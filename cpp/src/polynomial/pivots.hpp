// The pivots of a matrix of polynomials, from its images at points over finite fields.
#pragma once

#include "images/driver.hpp"
#include "rpm/polynomial.hpp"

namespace rpm {

Verdict prove_pivots(const PolynomialMatrix& a, const Options& options, const Demand& demand);

}  // namespace rpm
