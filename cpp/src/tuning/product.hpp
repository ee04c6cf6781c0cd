// Tuning values of matrix products.
// They affect speed alone, unless a comment says otherwise. Costs are in nanoseconds.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// The packed product keeps a band of the left factor in the level-3 cache, a block of the right
// factor in level 2, and one tile of rows with its sums in level 1.
inline constexpr Index kBandBytes = Index{6} << 20;
inline constexpr Index kBlockBytes = Index{224} << 10;
inline constexpr Index kSumBytes = Index{24} << 10;
inline constexpr Index kTileBytes = Index{16} << 10;
// A block with many planes keeps about this width and depth, even if it then exceeds kBlockBytes.
inline constexpr Index kNarrowestBlock = 64;
inline constexpr Index kShallowestLayer = 256;
// A plan whose sums take fewer terms than this before they must be reduced is not offered.
inline constexpr Index kShallowestPlan = 32;

// Sorting the rows of the right factor by their leading zeros makes the left factor dearer to pack,
// by about as much as this many columns of the product.
inline constexpr Index kSortingColumns = 24;

// The fixed cost of a packed product, and what each row of its two factors adds.
inline constexpr double kPackedStartCost = 300;
inline constexpr double kRightRowCost = 25;
inline constexpr double kLeftRowCost = 15;
// The BLAS packs its operands again, which costs as much as this many more lines.
inline constexpr double kBlasSpareLines = 16;
// The fixed cost of one line of an unpacked product, and what each term of its depth adds.
inline constexpr double kLineStartCost = 20;
inline constexpr double kLineTermCost = 3;
// A row with fewer entries than this is not worth vector code.
inline constexpr Index kShortestVectorRow = 8;
// The multiply-adds of one row that may run between two checks for an interruption.
inline constexpr Index kLongestUncheckedTerms = 1000000;

// Strassen-Winograd: the cost of adding one byte of two matrices; the share of the classical cost
// that it must beat; and the share of the right factor that must lie beyond its leading zeros.
inline constexpr double kSumByteCost = 0.12;
inline constexpr double kWinogradMargin = 0.97;
inline constexpr double kWinogradDensity = 0.9;

// On bits: the rows of a band and the depth of a layer, if the formula has that many planes of
// products. The sums of one product fit a level-2 cache.
inline Index bit_tile_side(Index planes) { return planes <= 9 ? 2048 : planes <= 32 ? 1024 : 512; }
// Over GF(2), the shape below which tables cost more than they save.
inline constexpr Index kBitFewestRows = 16;
inline constexpr Index kBitShallowest = 8;

}  // namespace rpm::tuning
