// Products over GF(2) and GF(3), on rows of bits.
#pragma once

#include <cstdint>

#include "kernels/plans/record.hpp"
#include "rpm/runtime.hpp"

namespace rpm {

// One way to multiply over one of those fields.
struct BitPlan {
  static constexpr Index kMostWords = 16;
  static constexpr Index kWordUnit = 4;
  static constexpr Index kRowUnit = 32;
  // sums (rows x words) = a (rows x depth words) * b (64 * depth rows x words), in whole units of
  // rows and of words. Word w of row i of a is a[w * rows + i]. Over GF(3), each of the three is
  // two such arrays, one after the other: the marks of its ones, and those of its twos.
  using Multiply = void (*)(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                            Index rows, Index depth, Index words);

  const char* name;
  Multiply multiply;
  double term_cost;
  Record* record;
  Index marks = 1;  // p - 1
};

}  // namespace rpm
