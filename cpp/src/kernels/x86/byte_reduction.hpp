// subtract_bytes() of word/reduce.hpp, which narrows the sums as soon as it can.
#pragma once

#include "kernels/word/reduce.hpp"

namespace rpm {
namespace {

template <class Sum>
RPM_INLINE void subtract_bytes(const Modulus& modulus, std::uint8_t* c, const Sum* sums,
                               Index count) {
  using Shorts = Lanes<std::uint16_t>;
  using Bytes = Lanes<std::uint8_t>;
  constexpr int kLanes = kVectorBytes / sizeof(Sum);
  const auto p = static_cast<std::uint16_t>(modulus.p);
  const auto inverse = static_cast<float>(modulus.real_inverse);
  const Shorts reciprocal = Shorts{} + modulus.short_reciprocal;
  const auto residues = [&](const Sum* from) __attribute__((always_inline)) {
    Shorts r;
    if constexpr (sizeof(Sum) == 2) {  // the remainder is between -p / 2 and 3 p / 2
      const auto x = bits_as<Shorts>(load<kLanes>(from));
      asm("vpmulhw %2, %1, %0" : "=v"(r) : "v"(x), "v"(reciprocal));
      r = x - r * p;
      r = least(r, r + p);
      return least(r, r - p);
    } else {
      asm("vpackssdw %2, %1, %0"
          : "=v"(r)
          : "v"(short_remainder(load<kLanes>(from), p, inverse)),
            "v"(short_remainder(load<kLanes>(from + kLanes), p, inverse)));
      return least(r, r + p);
    }
  };
  // Narrowing works within each 16 bytes, and so deals out the vectors of sums. This gathers them.
  constexpr Index kRun = 4 / sizeof(Sum);
  Lanes<std::uint32_t> order{};
  for (Index k = 0; k < kVectorBytes / 4; ++k) {
    order[k] = k % (kLanes / 4) / kRun * 4 + k / (kLanes / 4) * kRun + k % kRun;
  }
  update_row<kVectorBytes, std::uint8_t>(c, count, [&](Index j, const Bytes& old) {
    Bytes x;
    asm("vpackuswb %2, %1, %0"
        : "=v"(x)
        : "v"(residues(sums + j)), "v"(residues(sums + j + kVectorBytes / 2)));
    x = Instructions::permute_words(x, order);
    return old < x ? old - x + static_cast<std::uint8_t>(p) : old - x;
  });
}

}  // namespace
}  // namespace rpm
