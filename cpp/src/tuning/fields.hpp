// Tuning values of the finite fields.
// They affect speed alone, unless a comment says otherwise. Costs are in nanoseconds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// Products over a large field, and eliminations over Q, are done modulo auxiliary primes. Those
// just below 2^23 give the most bits for the time of a product: they are the largest whose products
// can be summed deeply in a double. The overflow bounds in fields/big_prime/ need at most 23.
inline constexpr int kAuxiliaryPrimeBits = 23;
inline constexpr std::uint64_t kAuxiliaryPrimeLimit = std::uint64_t{1} << kAuxiliaryPrimeBits;

// GF(p^k) with too few points in GF(p) takes a formula on bytes up to this degree, at most 32.
inline constexpr Index kHighestByteFormula = 16;
// Beyond it, and in the thin products of GF(3^k), it multiplies over the integers, modulo the
// largest prime below the first of these limits that allows sums of kLeastLiftDepth terms.
inline constexpr std::array<std::uint64_t, 3> kLiftPrimeLimits = {
    std::uint64_t{1} << 16, kAuxiliaryPrimeLimit, std::uint64_t{1} << 50};
inline constexpr std::uint64_t kLeastLiftDepth = 128;

// Over GF(2), moving bits about makes a product this many times as dear as its plan alone.
inline constexpr double kBitOverhead = 2;

// Over GF(2) and GF(3), a block is eliminated on slices of 512 bits if they about fit a level-2
// cache.
inline double slice_count(Index rows, Index cols) {
  const Index blocks = (cols + 511) / 512;
  return static_cast<double>(rows) * static_cast<double>(blocks);
}
inline bool fits_in_slices(Index rows, Index cols, Index planes) {
  return slice_count(rows, cols) * static_cast<double>(planes) <= 16384;
}

// Modulo a prime below 2^32, a block is eliminated in floating point if it fits a level-2 cache. A
// block with too few rows to divide may be larger.
inline bool fits_in_block(Index rows, Index row_bytes) {
  return rows * row_bytes <= (rows <= 32 ? 2048 : 256) << 10;
}

// This many systems repay converting a triangle to floating point.
inline constexpr Index kFewestRealSystems = 8;

// Over GF(2), a block of at most this many rows, and words, is quicker without slices and tables.
inline bool has_few_bits(Index rows, Index cols) {
  return rows <= 384 && rows * ((cols + 63) / 64) <= 4096;
}

// A wide one first looks for its pivots in a panel, with this many words more than a square.
inline constexpr Index kBitPanelSpareWords = 2;
inline bool repays_bit_panel(Index rows, Index cols, Index panel_cols) {
  return 32 <= rows && rows <= 256 && cols >= 4 * panel_cols;
}

// One too large for slices is eliminated in strips, and so is one a quarter of that size and tall
// enough, if their plan takes eight rows in a step. Beyond 32 MB the recursion takes over, which
// shares more of its work between threads, and reports its progress.
inline bool repays_strips(Index rows, Index cols, Index pick_bits) {
  const bool beats_slices = !fits_in_slices(rows, cols, 1) ||
                            (pick_bits == 8 && rows >= 1024 && slice_count(rows, cols) > 4096);
  return beats_slices && rows >= 384 &&
         static_cast<double>(rows) * static_cast<double>(cols) <= 0x1p28;
}
// A band with no pivot suggests that few more will come, so that this many repay a sweep.
inline constexpr Index kFewestSweptPivots = 48;
// A sweep takes this many words of each band at a time, whose tables stay in a level-2 cache.
inline constexpr Index kStripSweepWords = 16;

// The shapes that repay the conversion to planes, over GF(2^k) and GF(3^k).
inline bool eliminates_on_planes(Index degree, Index rows, Index cols) {
  return degree > 1 ? std::min(rows, cols) > 1 : cols >= 256 && !fits_in_slices(rows, cols, 2);
}
inline bool solves_on_planes(Index degree, Index unknowns, Index systems) {
  return degree > 1 ? std::min(unknowns, systems) >= 4 && unknowns * systems > 16
                    : unknowns >= 256 && systems >= 128;
}
// The plan for GF(3) takes a whole vector of columns at a time.
inline bool multiplies_on_trits(Index degree, Index rows, Index depth, Index cols) {
  return std::min(rows, depth) >= (degree > 1 ? 96 : 16) && cols >= (degree > 1 ? 192 : 128) &&
         rows * depth >= (Index{1} << 21) / cols;
}
// Over GF(2^k), a formula saves products of bits, but each of its own passes over all entries.
inline constexpr double kPlanePassCost = 0.025;
inline constexpr double kEntryBitCost =
    0.005;  // the same for each bit of an entry, with no formula
inline constexpr Index kShortestPlaneSide = 16;
inline constexpr double kFewestPlaneTerms = 32768;
// Planes of fewer bytes are made without asking whether they fit.
inline constexpr double kSurePlaneBytes = 1 << 20;
// A product converts tiles of this side, each at most 16 MB in planes.
inline Index converted_tile_side(Index planes) {
  return planes <= 8 ? 4096 : planes <= 32 ? 2048 : 1024;
}
// A product of planes is large from this many rows of c and b, over all its products.
inline constexpr Index kRoomyProductLines = 3072;
// The widest blocks in planes that are eliminated, and solved, with no product.
inline constexpr Index kWidestPlaneBlock = 256;
inline constexpr Index kWidestPlaneSolve = 128;

// Columns of bytes are moved by vector shuffles if there are this many rows, and a shuffle places
// this many entries on average.
inline constexpr Index kFewestShuffledRows = 64;
inline constexpr Index kFewestShuffledBytes = 4;
// If no more than one column in this many moves, they are moved one by one.
inline constexpr Index kColumnsPerLoneMove = 32;

// Ring::base_size() for each kind of field.
inline constexpr Index kBitBaseSize = 256;
inline constexpr Index kWordBaseSize = 32;
inline constexpr Index kLongWordBaseSize = 24;  // beyond 32 bits
inline constexpr Index kExtensionBaseSize = 16;
inline constexpr Index kBigPrimeBaseSize = 32;

// A product over GF(p^k) makes one operand k times as tall, a tile of this size at a time.
inline constexpr Index kExtensionTileRows = 1024;
inline constexpr Index kExtensionTileRowBytes = 1024;
// Sums of products modulo a big prime run over tiles of this size, which stay in the cache.
inline constexpr Index kBigPrimeTileLimbs = 16384;
inline constexpr Index kBigPrimeTileDepth = 128;
// A product by planes takes this much memory for a tile of the right factor, and as much again for
// the other two matrices. It converts short rows together, up to this many entries.
inline constexpr Index kPlaneTileBytes = Index{24} << 20;
inline constexpr Index kPlaneRunLength = 512;
// One pass over an entry of a plane of bytes.
inline constexpr double kBytePassCost = 0.15;

}  // namespace rpm::tuning
