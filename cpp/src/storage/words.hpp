// Which integer type holds a residue.
#pragma once

#include <cstdint>

namespace rpm {

// Calls body with a zero of the narrowest unsigned type that holds p.
template <class Body>
auto with_word(std::uint64_t p, const Body& body) {
  if (p <= UINT8_MAX) {
    return body(std::uint8_t{});
  }
  if (p <= UINT16_MAX) {
    return body(std::uint16_t{});
  }
  if (p <= UINT32_MAX) {
    return body(std::uint32_t{});
  }
  return body(std::uint64_t{});
}

template <class Word>
bool is_word_of(std::uint64_t p) {
  return with_word(p, [](auto word) { return sizeof word == sizeof(Word); });
}

}  // namespace rpm
