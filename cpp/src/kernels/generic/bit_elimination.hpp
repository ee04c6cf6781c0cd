// BitKernel::eliminate_few. The lanes of a vector are different rows, so a pivot clears its column
// with a few masked operations for each word of its row.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

inline Index eliminate_few_rows(std::uint64_t* words, Index rows, Index width, Index* pivot_rows,
                                Index* pivot_cols) {
  constexpr Index kLanes = kVectorBytes / 8;
  using Vector = Lanes<std::uint64_t>;
  static_assert(BitKernel::kRowUnit % kLanes == 0);
  const Scratch memory((rows + width) * 8);
  auto* const masks = memory.as<std::uint64_t>();  // all ones for the rows that take the pivot's
  std::uint64_t* const free = masks + rows;        // the columns with no pivot
  std::fill_n(free, width, ~std::uint64_t{0});
  Index rank = 0;
  for (Index i = 0, start = 0; i < rows; ++i) {
    while (start < width && free[start] == 0) {
      ++start;
    }
    Index w = start;
    while (w < width && (words[w * rows + i] & free[w]) == 0) {
      ++w;
    }
    if (w == width) {
      continue;
    }
    const int bit = __builtin_ctzll(words[w * rows + i] & free[w]);
    free[w] ^= std::uint64_t{1} << bit;
    pivot_rows[rank] = i;
    pivot_cols[rank++] = 64 * w + bit;
    const Index first = (i + 1) & -kLanes;
    Lanes<std::int64_t> place;
    for (Index lane = 0; lane < kLanes; ++lane) {
      place[lane] = first + lane;
    }
    for (Index k = first; k < rows; k += kLanes, place += kLanes) {
      const Vector mask =
          -(load<kLanes>(words + w * rows + k) >> bit & 1) & bits_as<Vector>(place > i);
      std::memcpy(masks + k, &mask, sizeof mask);
    }
    for (; w < width; ++w) {
      std::uint64_t* const column = words + w * rows;
      const std::uint64_t top = column[i] & free[w];
      for (Index k = first; k < rows && top != 0; k += kLanes) {
        const Vector sum = load<kLanes>(column + k) ^ (load<kLanes>(masks + k) & top);
        std::memcpy(column + k, &sum, sizeof sum);
      }
    }
  }
  return rank;
}

}  // namespace
}  // namespace rpm
