// BitKernel::eliminate_few. The lanes of a vector are different rows, so a pivot clears its column
// with a few masked operations for each word of its row.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

constexpr Index kBitRowUnit = 8;

// Word w of row i is words[w * rows + i], and `rows` is a multiple of kBitRowUnit.
inline Index eliminate_words(std::uint64_t* words, Index rows, Index width, Index* pivot_rows,
                             Index* pivot_cols) {
  constexpr Index kLanes = kVectorBytes / 8;
  using Vector = Lanes<std::uint64_t>;
  static_assert(kBitRowUnit % kLanes == 0);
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

// An EliminateInPlace.
inline Index eliminate_few_rows(Window x, Index* pivot_rows, Index* pivot_cols) {
  const Index rows = (x.rows + kBitRowUnit - 1) & -kBitRowUnit;
  const Index skew = x.col & 63;
  const Index width = words_for(skew + x.cols);
  const Scratch memory(rows * width * 8);
  auto* const words = memory.as<std::uint64_t>();
  const auto mask = [&](Index w) {
    return low_bits(std::min<Index>(64, skew + x.cols - 64 * w)) >> (w == 0 ? skew : 0)
                                                                        << (w == 0 ? skew : 0);
  };
  for (Index w = 0; w < width; ++w) {
    const std::uint64_t inside = mask(w);
    for (Index i = 0; i < x.rows; ++i) {
      words[w * rows + i] = bit_row(x, i)[(x.col >> 6) + w] & inside;
    }
    std::fill(words + w * rows + x.rows, words + (w + 1) * rows, 0);
  }
  const Index rank = eliminate_words(words, rows, width, pivot_rows, pivot_cols);
  for (Index w = 0; w < width; ++w) {
    const std::uint64_t outside = ~mask(w);
    for (Index i = 0; i < x.rows; ++i) {
      std::uint64_t& word = bit_row(x, i)[(x.col >> 6) + w];
      word = (word & outside) | words[w * rows + i];
    }
  }
  std::for_each(pivot_cols, pivot_cols + rank, [skew](Index& j) { j -= skew; });
  checkpoint(static_cast<double>(rank * rows * width) / 8);
  return rank;
}

}  // namespace
}  // namespace rpm
