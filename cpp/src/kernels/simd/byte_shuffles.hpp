// Routines::shuffle_bytes, where there is an instruction for it.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

#if RPM_HAS_FMA_AND_LOOKUP
inline void shuffle_bytes(unsigned char* to, const unsigned char* from, const ByteShuffle* shuffles,
                          Index count) {
  RPM_PRAGMA(GCC unroll 4)
  for (const ByteShuffle* next = shuffles; next != shuffles + count; ++next) {
    const auto bytes = lookup(load<16>(from + next->from), load<16>(next->picks.data()));
    std::memcpy(to + next->to, &bytes, 16);
  }
}
#else
constexpr auto shuffle_bytes = nullptr;  // NOLINT(readability-identifier-naming)
#endif

}  // namespace
}  // namespace rpm
