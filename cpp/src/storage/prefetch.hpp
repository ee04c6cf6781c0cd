// Short stretches of rows are too far apart for the hardware to foresee.
#pragma once

#include "rpm/runtime.hpp"

namespace rpm {

// Starts to bring at least one byte into the level-2 cache. More than about ten lines at a time
// make the caller wait.
__attribute__((always_inline)) inline void prefetch(const void* data, Index bytes) {
  const auto* const first = static_cast<const unsigned char*>(data);
  for (Index offset = 0; offset < bytes; offset += 64) {
    __builtin_prefetch(first + offset, 0, 2);
  }
  __builtin_prefetch(first + bytes - 1, 0, 2);
}

}  // namespace rpm
