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

namespace detail {

template <class Word>
bool all_below(const unsigned char* data, std::ptrdiff_t bytes, std::uint64_t bound) {
  constexpr std::ptrdiff_t kRun = 64;  // a loop of fixed length is vectorized at -O2 too
  const auto* words = reinterpret_cast<const Word*>(data);
  const std::ptrdiff_t count = bytes / static_cast<std::ptrdiff_t>(sizeof(Word));
  const auto largest = static_cast<Word>(bound - 1);
  Word above = 0;
  std::ptrdiff_t k = 0;
  for (; k + kRun <= count; k += kRun) {
    for (std::ptrdiff_t j = 0; j < kRun; ++j) above |= static_cast<Word>(words[k + j] > largest);
  }
  for (; k < count; ++k) above |= static_cast<Word>(words[k] > largest);
  return above == 0;
}

}  // namespace detail

// Whether the entries of 1, 2 or 4 bytes that fill `bytes` bytes are all below `bound`.
inline bool all_below(const unsigned char* data, std::ptrdiff_t bytes, std::ptrdiff_t size,
                      std::uint64_t bound) {
  if (size == 1) return detail::all_below<std::uint8_t>(data, bytes, bound);
  if (size == 2) return detail::all_below<std::uint16_t>(data, bytes, bound);
  return detail::all_below<std::uint32_t>(data, bytes, bound);
}

}  // namespace bridge
