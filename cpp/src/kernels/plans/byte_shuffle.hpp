// Moves of single bytes, a vector at a time.
#pragma once

#include <array>
#include <cstdint>

#include "rpm/runtime.hpp"

namespace rpm {

// Writes 16 bytes at `to`, of which byte j is byte picks[j] of the 16 at `from`.
struct ByteShuffle {
  std::array<std::uint8_t, 16> picks;
  Index to, from;
};

}  // namespace rpm
