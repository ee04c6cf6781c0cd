// Tuning values of the sparse elimination.
// They affect speed alone. Costs are in nanoseconds.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// Adding one entry of a sparse row to another: over GF(2), a word-size prime field, any other
// finite field, and the rationals, apart from the arithmetic on large numbers. Each row adds a
// fixed cost.
inline constexpr double kSparseBitCost = 2.5;
inline constexpr double kSparseWordCost = 5;
inline constexpr double kSparseEntryCost = 400;
inline constexpr double kSparseFractionCost = 15;
inline constexpr double kSparseRowCost = 15;
// One pass over a sparse matrix, for each entry.
inline constexpr double kSparsePassCost = 12;

// A dense elimination, apart from its products: the cost of each row, and of each byte.
inline constexpr double kDenseRowCost = 80;
inline constexpr double kDenseByteCost = 1;
// It is used only if this many times the matrix fits in memory.
inline constexpr double kDenseRoom = 3;
// Over the rationals, it costs this many times one modulo a prime, as a first guess.
inline constexpr double kDenseRationalFactor = 30;
// A rational matrix with a non-zero entry in every so many goes to the dense engine at once.
inline constexpr double kDenseRationalArea = 8;
// A proof from the pattern of the entries is given up once it costs as much as this many images.
inline constexpr double kMatchingImages = 8;

// Rows and columns of zeros are dropped unless the others are at least this share.
inline constexpr double kFullEnough = 0.85;
// The pivots that need no arithmetic are removed if there is one for every so many columns.
inline constexpr Index kFreePivotsShare = 8;
// A sparse Schur complement is given up once it costs this many passes over the matrix, or this
// share of what the dense way would.
inline constexpr double kSparseSchurPasses = 30;
inline constexpr double kSparseSchurShare = 0.125;
// A dense Schur complement is computed in strips of columns. A strip has rows of this many bytes at
// most, and fewer if it would take more memory than this.
inline constexpr Index kStripRowBytes = 2048;
inline constexpr Index kStripBytes = Index{32} << 20;
// What it costs to add one byte of a dense row in a strip, and to start on such a row.
inline constexpr double kStripByteCost = 0.08;
inline constexpr double kStripRowCost = 6;

// Row by row, the two directions take turns. The first turn is this many passes over the matrix,
// and each is twice the last, up to this share of the cost of finishing densely. The direction that
// is behind gets a shorter turn.
inline constexpr double kFirstTurnPasses = 6;
inline constexpr double kTurnShare = 0.04;
inline constexpr double kShorterTurn = 0.25;

}  // namespace rpm::tuning
