// Tuning values of the dense eliminations.
// They affect speed alone, unless a comment says otherwise. Costs are in nanoseconds.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// The size at which the tile recursion hands over to each base case. These two are frozen: the
// order of its pivots depends on them, so a change would change users' factors.
inline constexpr Index kTileThreshold = 128;
inline constexpr Index kTileOverLeftLookingThreshold = 64;

}  // namespace rpm::tuning
