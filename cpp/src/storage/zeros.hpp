// Finding the end of a run of zeros.
#pragma once

#include <cstdint>
#include <cstring>

#include "rpm/runtime.hpp"

namespace rpm {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "entries are laid out little-endian");

// The offset of the first non-zero byte, or `size`.
inline Index first_nonzero_byte(const unsigned char* data, Index size) {
  const auto word_at = [data](Index offset) {
    std::uint64_t word = 0;
    std::memcpy(&word, data + offset, sizeof word);
    return word;
  };
  Index i = 0;
  while (i + 32 <= size && (word_at(i) | word_at(i + 8) | word_at(i + 16) | word_at(i + 24)) == 0) {
    i += 32;
  }
  for (; i + 8 <= size; i += 8) {
    if (const std::uint64_t word = word_at(i)) {
      return i + __builtin_ctzll(word) / 8;
    }
  }
  while (i < size && data[i] == 0) {
    ++i;
  }
  return i;
}

}  // namespace rpm
