// What the files that move whole bytes have in common.
#pragma once

#include <type_traits>

#include "rpm/runtime.hpp"

namespace rpm {

inline double move_cost(Index bytes) { return 4 + 0.1 * static_cast<double>(bytes); }

// Calls body(size), with a compile-time size where copying it is then one instruction.
template <class Body>
void with_size(Index size, const Body& body) {
  switch (size) {
    case 1:
      return body(std::integral_constant<Index, 1>());
    case 2:
      return body(std::integral_constant<Index, 2>());
    case 4:
      return body(std::integral_constant<Index, 4>());
    case 8:
      return body(std::integral_constant<Index, 8>());
    default:
      return body(size);
  }
}

}  // namespace rpm
