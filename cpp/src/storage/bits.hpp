// Rows of packed bits. A function touches only the words that hold the bits it is given.
#pragma once

#include <algorithm>
#include <cstdint>

#include "storage/window.hpp"

namespace rpm {

// The words of the matrix row that holds row i of x. The window starts at bit x.col of them.
inline std::uint64_t* bit_row(Window x, Index i) {
  return reinterpret_cast<std::uint64_t*>(x.data + i * x.stride);
}

inline Index words_for(Index bits) { return (bits + 63) >> 6; }

// For 1 <= count <= 64.
inline std::uint64_t low_bits(Index count) { return ~std::uint64_t{0} >> (64 - count); }

// The 1 to 64 bits from position `at` on.
inline std::uint64_t read_bits(const std::uint64_t* row, Index at, Index count) {
  const Index shift = at & 63;
  std::uint64_t bits = row[at >> 6] >> shift;
  if (shift + count > 64) {
    bits |= row[(at >> 6) + 1] << (64 - shift);
  }
  return bits & low_bits(count);
}

// to[to_at, to_at + count) = op(itself, from[from_at, from_at + count)), for a bitwise op.
template <class Op>
inline __attribute__((always_inline)) void combine_bits(std::uint64_t* to, Index to_at,
                                                        const std::uint64_t* from, Index from_at,
                                                        Index count, Op op) {
  const auto part = [&](Index size) {
    const Index shift = to_at & 63;
    std::uint64_t& word = to[to_at >> 6];
    word ^= (word ^ op(word, read_bits(from, from_at, size) << shift)) & low_bits(size) << shift;
    to_at += size;
    from_at += size;
    count -= size;
  };
  if (const Index head = std::min(count, -to_at & 63); head > 0) {
    part(head);
  }
  std::uint64_t* out = to + (to_at >> 6);
  const std::uint64_t* in = from + (from_at >> 6);
  const Index words = count >> 6;
  if (const Index shift = from_at & 63; shift == 0) {
    for (Index w = 0; w < words; ++w) {
      out[w] = op(out[w], in[w]);
    }
  } else {
    for (Index w = 0; w < words; ++w) {
      out[w] = op(out[w], in[w] >> shift | in[w + 1] << (64 - shift));
    }
  }
  to_at += 64 * words;
  from_at += 64 * words;
  count -= 64 * words;
  if (count > 0) {
    part(count);
  }
}

__attribute__((always_inline)) inline void copy_bits(std::uint64_t* to, Index to_at,
                                                     const std::uint64_t* from, Index from_at,
                                                     Index count) {
  combine_bits(to, to_at, from, from_at, count, [](auto /*old*/, auto bits) { return bits; });
}

__attribute__((always_inline)) inline void xor_bits(std::uint64_t* to, Index to_at,
                                                    const std::uint64_t* from, Index from_at,
                                                    Index count) {
  combine_bits(to, to_at, from, from_at, count, [](auto old, auto bits) { return old ^ bits; });
}

// Between a row that starts on a word and one number a bit.
template <class T>
void pack_bits(std::uint64_t* to, const T* from, Index count) {
  for (Index j = 0; j < count; j += 64) {
    std::uint64_t word = 0;
    for (Index t = 0; t < std::min<Index>(64, count - j); ++t) {
      word |= static_cast<std::uint64_t>(from[j + t] != 0) << t;
    }
    to[j >> 6] = word;
  }
}

template <class T>
void unpack_bits(T* to, const std::uint64_t* from, Index count) {
  for (Index j = 0; j < count; ++j) {
    to[j] = static_cast<T>(static_cast<int>(from[j >> 6] >> (j & 63) & 1));
  }
}

}  // namespace rpm
