// Products over GF(2), on strips.
#pragma once

#include <array>
#include <cstdint>

#include "kernels/plans/record.hpp"
#include "rpm/runtime.hpp"

namespace rpm {

// Eight columns over GF(2) of a band of rows: a byte from each. The lanes of a vector are then
// different rows, which one instruction multiplies by the same few rows of a right factor.
struct alignas(64) BitStrip {
  static constexpr Index kRows = 128;
  std::array<std::uint8_t, kRows> bytes;
};

// Adds (from >> shift & mask) << place, of each byte of one strip, to another. Place 0 overwrites
// it.
struct StripMove {
  Index from, to;
  std::uint32_t shift, mask, place;  // the mask is repeated in each byte
};

// All null if the instruction set has no StripPlan.
struct StripLayout {
  // Between a band of rows of `count` bytes, a multiple of 16, and that many strips.
  void (*from_rows)(BitStrip* to, const unsigned char* rows, Index count);
  void (*to_rows)(unsigned char* rows, Index count, const BitStrip* from);
  void (*move_bits)(BitStrip* to, const BitStrip* from, const StripMove* moves, Index count);
};

// One way to multiply strips. The left factor comes as *picks*: strips that use the low pick_bits
// bits of each byte. The right factor has a table for each pick and each of its words.
struct StripPlan {
  static constexpr Index kTabulatedWords = 8;

  const char* name;
  Index pick_bits;  // 4 or 8
  Index table_bytes;
  // Fills table w * stride + k, for k < depth, from word first + w of the rows of pick k. It takes
  // kTabulatedWords values of w.
  void (*tabulate)(void* tables, Index stride, const std::uint64_t* const* rows, Index first,
                   Index depth);
  // Adds to word w of c, which is eight strips, what picks[k] selects in table w * stride + k, for
  // each k < depths[w].
  void (*multiply)(BitStrip* c, const BitStrip* picks, const void* tables, Index stride,
                   const Index* depths, Index words);
  double term_cost;
  Record* record;

  // The depth that covers that many rows. Depths are even.
  [[nodiscard]] Index depth_of(Index rows) const {
    return pick_bits == 4 ? (rows + 7) / 8 * 2 : (rows + 15) / 16 * 2;
  }
};

}  // namespace rpm
