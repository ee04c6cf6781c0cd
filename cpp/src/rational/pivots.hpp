// The pivots over Q: the images of a dense matrix modulo primes, and its shortcuts.
#pragma once

#include <array>

#include "images/driver.hpp"
#include "rational/modular/eliminations.hpp"

namespace rpm {

// An outcome on trial, as a shortcut sees it. All but `image` last as long as the trial.
struct Case {
  const IntegerMatrix& a;
  const Options& options;
  const Doubt& doubt;
  const Outcome& outcome;
  const std::vector<double>& bits;  // from minor_bits(), for every step in doubt
  const ModularElimination& image;  // which gave the outcome
  double wide_image_cost;
  Pivots& proved;
  double to_beat;  // what the cheapest rival so far costs at worst
};

Rival pivots_on_limbs(const Case& c);           // bareiss/on_limbs.cpp
Rival pivots_by_certificate(const Case& c);     // lifting/certificate.cpp
Rival pivots_by_primitive_rows(const Case& c);  // primitive/pivots.cpp
inline constexpr std::array kPivotShortcuts = {pivots_on_limbs, pivots_by_certificate,
                                               pivots_by_primitive_rows};

Verdict prove_pivots(const fmpq_mat_t a, const Options& options, const Demand& demand);

}  // namespace rpm
