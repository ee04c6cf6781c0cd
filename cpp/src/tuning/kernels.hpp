// First guesses at the costs of the kernels, in nanoseconds. They affect speed alone, and only
// until product/choice.cpp has timed the plans on the CPU at hand.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// One step of a tile, whatever the width of its vectors: one, two or three instructions.
inline constexpr double kFusedStepCost = 0.2;
inline constexpr double kTwoStepsCost = 0.28;
inline constexpr double kThreeStepsCost = 0.44;
// With 512-bit vectors, fewer units share those instructions.
inline constexpr double kWideTwoStepsCost = 0.38;
inline constexpr double kWideThreeStepsCost = 0.57;
// A multiply-add in the BLAS, for each byte of its operands.
inline constexpr double kBlasByteCost = 1 / 144.0;
// Packing an entry costs this much for each byte that is read, and for each that is written.
inline constexpr double kPackReadCost = 0.06;
inline constexpr double kPackWriteCost = 0.04;
// Finding the scales of kernels/x86/scaled_pairs.hpp, over the bytes of a vector.
inline constexpr double kScaleVectorCost = 10;
// Reducing an entry: the fixed cost, and that of each of its sums. In vectors, both are for a whole
// vector of doubles, or half of one of 32-bit lanes.
inline constexpr double kReduceVectorCost = 1;
inline constexpr double kReduceVectorSumCost = 0.8;
inline constexpr double kReduceWideSumCost = 2.2;
inline constexpr double kReduceScalarCost = 2;
inline constexpr double kReduceScalarSumCost = 0.5;

// Products by lines: one vector of a row, and its reduction; one term of a dot product of each size
// of words, and its reduction.
inline constexpr double kLineVectorCost = 0.6;
inline constexpr double kLineLookupCost = 1.5;  // the same, where its multiple is looked up
inline constexpr double kLineReduceCost = 3;
inline constexpr double kShortDotCost = 0.4;
inline constexpr double kLongDotCost = 0.8;
inline constexpr double kDotReduceCost = 4;

// Over GF(2) and GF(3): adding one vector from a table of Four Russians, in memory or in a
// register, and one of GFNI's products.
inline constexpr double kBitTableCost = 0.4;
inline constexpr double kTritTableCost = 1.1;
inline constexpr double kPermuteCost = 0.36;
inline constexpr double kAffineCost = 0.45;
// One lookup of the product on strips.
inline constexpr double kStripShuffleCost = 0.45;
// An elimination builds such tables only for this many rows or more.
inline constexpr Index kFewestRowsForTables = 12;

// Plans are timed once the products over their field have cost this much in all, or one does alone.
inline constexpr double kWorthTiming = 4e6;
// Each is timed this many times on a product that should take this long.
inline constexpr int kTimings = 4;
inline constexpr double kTimedCost = 1e5;
// A plan that is expected to be this many times slower than the best is not timed.
inline constexpr double kHopelessRatio = 2.2;
// No timing starts once the process has spent this long on them.
inline constexpr double kTimingBudget = 14e6;
// A measured advantage of the BLAS counts only beyond this factor: it is timed on a small case,
// where it keeps everything in the cache.
inline constexpr double kBlasHandicap = 1.1;

}  // namespace rpm::tuning
