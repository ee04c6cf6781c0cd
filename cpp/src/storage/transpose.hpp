// Transposing entries that are whole bytes.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <type_traits>
#include <utility>

#include "storage/prefetch.hpp"
#include "storage/window.hpp"

namespace rpm {

using SixteenBytes = unsigned char __attribute__((vector_size(16)));

// The entries of one half of x, alternating with those of the same half of y.
template <int Size, int Half, int... Byte>
inline SixteenBytes interleave(SixteenBytes x, SixteenBytes y,
                               std::integer_sequence<int, Byte...> /*bytes*/) {
#ifdef __clang__
  return __builtin_shufflevector(
      x, y, (Byte / Size % 2 * 16 + 8 * Half + Byte / Size / 2 * Size + Byte % Size)...);
#else
  return __builtin_shuffle(
      x, y,
      SixteenBytes{(Byte / Size % 2 * 16 + 8 * Half + Byte / Size / 2 * Size + Byte % Size)...});
#endif
}

// A square whose rows are 16 bytes. Interleaving its two halves rotates the bits of the pair
// (row, column) by one place.
template <int Size>
inline void transpose_square(unsigned char* to, Index to_stride, const unsigned char* from,
                             Index from_stride) {
  constexpr Index kSide = 16 / Size;
  constexpr std::make_integer_sequence<int, 16> kBytes;
  std::array<SixteenBytes, kSide> rows;
#pragma GCC unroll 16
  for (Index i = 0; i < kSide; ++i) {
    std::memcpy(&rows[i], from + i * from_stride, 16);
  }
#pragma GCC unroll 4
  for (Index round = 1; round < kSide; round *= 2) {
    const std::array<SixteenBytes, kSide> before = rows;
#pragma GCC unroll 8
    for (Index i = 0; i < kSide / 2; ++i) {
      rows[2 * i] = interleave<Size, 0>(before[i], before[i + kSide / 2], kBytes);
      rows[2 * i + 1] = interleave<Size, 1>(before[i], before[i + kSide / 2], kBytes);
    }
  }
#pragma GCC unroll 16
  for (Index i = 0; i < kSide; ++i) {
    std::memcpy(to + i * to_stride, &rows[i], 16);
  }
}

// Both are windows of bytes. `size` is an Index, or an integral constant of at most 8.
template <class Size>
void transpose_entries(Window to, Window from, Size size) {
  constexpr Index kRowsAhead = 16;
  Index side = 1;
  if constexpr (!std::is_same_v<Size, Index>) {
    side = 16 / size;
  }
  for (Index j = 0; j < from.rows; j += side) {
    for (Index t = j + kRowsAhead; t < std::min(j + kRowsAhead + side, from.rows); ++t) {
      prefetch(from.at<unsigned char>(t), from.cols);
    }
    Index squares = 0;  // the rows of `to` that whole squares cover
    if constexpr (!std::is_same_v<Size, Index>) {
      for (; j + side <= from.rows && squares + side <= to.rows; squares += side) {
        transpose_square<Size::value>(to.at<unsigned char>(squares) + j * size, to.stride,
                                      from.at<unsigned char>(j) + squares * size, from.stride);
      }
    }
    for (Index t = j; t < j + side && t < from.rows; ++t) {
      for (Index i = squares; i < to.rows; ++i) {
        std::memcpy(to.at<unsigned char>(i) + t * size, from.at<unsigned char>(t) + i * size, size);
      }
    }
  }
}

}  // namespace rpm
