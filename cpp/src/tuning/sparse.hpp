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

// The elimination that chooses its pivots. It starts with this many passes over the matrix. Each
// pivot has a fixed cost, and an entry of a row that it changes costs this share of the above.
inline constexpr double kFreeStartPasses = 5;
inline constexpr double kFreePivotCost = 250;
inline constexpr double kFreeEntryShare = 0.5;
// The costs of each row that it changes, and of each new entry.
inline constexpr double kFreeRowCost = 50;
inline constexpr double kFreeFillCost = 25;
// The cost of a pivot is averaged over about this many.
inline constexpr double kFreeMemory = 16;
// A row gets a hash table once it is this many times as long as the pivot's row, plus one.
inline constexpr Index kLongRowFactor = 24;
// It may spend this share of what the elimination in the given order is expected to.
inline constexpr double kFreeShare = 1.0 / 3;
// For a row rank profile, that is divided by 1 plus this times the share of rows beyond a square.
inline constexpr double kExcessRowWeight = 16;
// That estimate is believed once the reduced rows have this many times the entries that they had.
// Before, it is often far too high.
inline constexpr Index kBelievedFill = 3;
// Right-hand sides as dense words: how many are solved together, the cost of one of them for an
// entry of the factors, and for a row. The sparse way may first spend this share of that.
inline constexpr Index kWordSides = 64;
inline constexpr double kWordTermCost = 0.5;
inline constexpr double kWordRowCost = 8;
inline constexpr double kSparseSidesShare = 0.5;

// Over the rationals, an exact elimination may cost this many times one modulo a prime, and as much
// as this many steps of lifting or, for a determinant, this many more times the root of the
// number of primes.
inline constexpr double kExactImages = 3;
inline constexpr double kExactLiftSteps = 6;
inline constexpr double kExactRootImages = 1;
// The dense engine takes over if this share of the pivots is in the dense part.
inline constexpr double kMostlyDense = 0.75;
// Lifting takes right-hand sides in groups of about this many entries.
inline constexpr Index kLiftGroupEntries = Index{1} << 22;
// A divisor of the determinant is found by lifting if it would take more primes than this.
inline constexpr double kDivisorPrimes = 12;
// A certificate is tried at once, until it costs as much as this many images.
inline constexpr double kCertificateImages = 10;

}  // namespace rpm::tuning
