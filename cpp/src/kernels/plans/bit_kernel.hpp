// What an instruction set does on bits, other than products.
#pragma once

#include <array>
#include <cstdint>

#include "kernels/plans/strip_plan.hpp"
#include "storage/triangle.hpp"

namespace rpm {

// Squares of 64 x 64 bits side by side: word w of line i belongs to square w.
struct alignas(64) BitSquares {
  static constexpr Index kCount = 8;
  std::array<std::array<std::uint64_t, kCount>, 64> lines;
};

// Field::eliminate_in_place() at any size, less the inverses.
using EliminateInPlace = Index (*)(Window x, Index* pivot_rows, Index* pivot_cols);

struct BitKernel {
  void (*copy)(Window to, Window from);
  // Transposes each of the BitSquares. Lines are that many bytes apart, and may be the same.
  void (*transpose)(void* to, Index to_stride, const void* from, Index from_stride);
  EliminateInPlace eliminate_few;    // over GF(2), for rows too few to repay tables
  EliminateInPlace eliminate_bits;   // over GF(2)
  EliminateInPlace eliminate_trits;  // over GF(3)
  // b <- t^-1 * b over GF(2). It takes 256 bytes of tables for each row.
  void (*substitute)(Window b, const Triangle& t);
  StripLayout strips;
};

}  // namespace rpm
