// Reading and writing the core's entries, which are aligned and take 1, 2 or 4 bytes or whole
// words.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bridge {

inline std::uint64_t get_word(const unsigned char* data, std::ptrdiff_t size) {
  if (size == 1) return *data;
  if (size == 2) return *reinterpret_cast<const std::uint16_t*>(data);
  if (size == 4) return *reinterpret_cast<const std::uint32_t*>(data);
  return *reinterpret_cast<const std::uint64_t*>(data);
}

inline void put_word(unsigned char* data, std::ptrdiff_t size, std::uint64_t value) {
  if (size == 1) {
    *data = static_cast<unsigned char>(value);
  } else if (size == 2) {
    *reinterpret_cast<std::uint16_t*>(data) = static_cast<std::uint16_t>(value);
  } else if (size == 4) {
    *reinterpret_cast<std::uint32_t*>(data) = static_cast<std::uint32_t>(value);
  } else {
    *reinterpret_cast<std::uint64_t*>(data) = value;
  }
}

// Writes a number of `count` words, which fits, as an entry of `size` bytes.
inline void put_words(unsigned char* entry, std::ptrdiff_t size, const std::uint64_t* words,
                      std::ptrdiff_t count) {
  for (std::ptrdiff_t k = 0; 8 * k < size; ++k) {
    put_word(entry + 8 * k, size, k < count ? words[k] : 0);
  }
}

// Writes an entry of `size` bytes as `count` words, and returns how many of them are significant.
inline std::ptrdiff_t get_words(const unsigned char* entry, std::ptrdiff_t size,
                                std::uint64_t* words, std::ptrdiff_t count) {
  std::ptrdiff_t significant = 0;
  for (std::ptrdiff_t k = 0; k < count; ++k) {
    words[k] = get_word(entry + 8 * k, size);
    if (words[k] != 0) significant = k + 1;
  }
  return significant;
}

}  // namespace bridge
