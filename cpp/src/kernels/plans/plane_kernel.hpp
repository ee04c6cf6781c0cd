// What an instruction set does on the planes of storage/planes.hpp, other than products.
#pragma once

#include <array>
#include <cstdint>

#include "storage/triangle.hpp"

namespace rpm {

// GF(p^k) for p = 2 or 3. Bit i of modulus[h] is set if the coefficient of x^i is h + 1.
struct PlaneModulus {
  static constexpr Index kMaxDegree = 32;
  Index degree;
  std::array<std::uint64_t, 2> modulus;
};

// There is one for each of those primes. A coefficient has p - 1 planes, its *marks*.
struct PlaneKernel {
  static constexpr Index kMostRows = 64;  // of a block to eliminate or to solve
  static constexpr Index kWordUnit = 32;  // of an array to combine

  // Between `count` planes, which start at a word, and entries of `size` bytes in a Matrix's form.
  void (*split)(Window planes, Index count, Window entries, Index size);
  void (*merge)(Window planes, Index count, Window entries, Index size);
  // to += from, on one coefficient. Each window is its first mark, and the next is `gap` bytes on.
  void (*add)(Window to, Index to_gap, Window from, Index from_gap);
  // Array i of `to` becomes the sum of matrix[i * inputs + j] times array j of `from`. An array is
  // its marks, of `words` words each.
  void (*combine)(std::uint64_t* to, Index outputs, const std::uint8_t* matrix,
                  const std::uint64_t* from, Index inputs, Index words);
  // Field::eliminate_in_place().
  Index (*eliminate)(const PlaneModulus& field, Window x, Index* pivot_rows, Index* pivot_cols,
                     Window inverses);
  // b <- t^-1 * b.
  void (*substitute)(const PlaneModulus& field, Window b, const Triangle& t);
};

}  // namespace rpm
