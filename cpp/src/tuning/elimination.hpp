// Tuning values of the dense eliminations.
// They affect speed alone, unless a comment says otherwise. Costs are in nanoseconds.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// The size at which the tile recursion hands over to each base case. These two are frozen: the
// order of its pivots depends on them, so a change would change users' factors.
inline constexpr Index kTileThreshold = 128;
inline constexpr Index kTileOverLeftLookingThreshold = 64;

// A wide slab of at most this many rows first looks for its pivots in as many columns and a few
// more.
inline constexpr Index kPanelRows = 128;
inline constexpr Index kPanelSpareColumns = 16;

// A matrix of this many bytes lends its own memory to its planes.
inline constexpr Index kFewestOverlaidBytes = 1 << 20;

// On planes a narrow product is dear, so a solve from the right inverts leaves of this many rows.
inline Index plane_leaf(Index systems) { return systems >= 1024 ? 512 : 256; }
inline constexpr Index kFewestPlaneLeafSystems = 256;

// The symmetric elimination takes one row in this many at a time. Where the field declines
// submul_upper(), it updates the rest by halves, down to blocks of this many base cases.
inline constexpr Index kSymmetricSlabShare = 8;
inline constexpr Index kSymmetricBlockBases = 4;

}  // namespace rpm::tuning
