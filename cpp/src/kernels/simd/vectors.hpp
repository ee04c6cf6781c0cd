// What the portable code does with vectors, by the instructions that the including file has chosen.
#pragma once

// A file names its instruction set's header in RPM_INSTRUCTIONS. One that does not gets what every
// CPU of the architecture has.
#if defined(RPM_INSTRUCTIONS)
#include RPM_INSTRUCTIONS
#elif defined(__aarch64__)
#include "kernels/neon/instructions.hpp"
#else
#include "kernels/plain/instructions.hpp"
#endif

namespace rpm {
namespace {

// The instructions that most headers use, by short names. simd/lanes.hpp says what they do.
template <class To, class Vector>
RPM_INLINE auto convert(const Vector& x) {
  return Instructions::convert<To>(x);
}

template <int kLanes, class T>
RPM_INLINE Lanes<std::int32_t, kLanes> load_widened(const T* from) {
  return Instructions::load_widened<kLanes>(from);
}

RPM_INLINE void fused_add(Lanes<double>& sum, const Lanes<double>& a, const Lanes<double>& b) {
  Instructions::fused_add(sum, a, b);
}

#if RPM_HAS_FMA_AND_LOOKUP
template <class Vector>
RPM_INLINE Vector lookup(const Vector& table, const Vector& x) {
  return Instructions::lookup(table, x);
}
#endif

template <class Vector, int... kLane>
RPM_INLINE Vector even_lanes(const Vector& x, const Vector& y,
                             std::integer_sequence<int, kLane...> /*lanes*/) {
#ifdef __clang__
  return __builtin_shufflevector(x, y, (2 * kLane)...);
#else
  return __builtin_shuffle(x, y, Vector{(2 * kLane)...});
#endif
}

// The low 32 bits of each 64 of x, and then of y.
template <class Vector>
RPM_INLINE Lanes<std::uint32_t> low_halves(const Vector& x, const Vector& y) {
  return even_lanes(bits_as<Lanes<std::uint32_t>>(x), bits_as<Lanes<std::uint32_t>>(y),
                    std::make_integer_sequence<int, kVectorBytes / 4>());
}

template <class Vector>
RPM_INLINE Vector least(const Vector& x, const Vector& y) {
  return x < y ? x : y;
}

// The vector with that bit set, or zero if it has no such bit.
RPM_INLINE Lanes<std::uint64_t> one_bit(Index bit) {
  Lanes<std::int64_t> lanes{};
  for (Index lane = 0; lane < kVectorBytes / 8; ++lane) {
    lanes[lane] = lane;
  }
  return bits_as<Lanes<std::uint64_t>>(lanes == bit >> 6) & std::uint64_t{1} << (bit & 63);
}

RPM_INLINE std::uint64_t bits_of_any_lane(const Lanes<std::uint64_t>& x) {
  std::uint64_t any = 0;
  for (Index lane = 0; lane < kVectorBytes / 8; ++lane) {
    any |= x[lane];
  }
  return any;
}

// Copies the least of `bytes` and kMost, with no call in the second case.
template <Index kMost>
RPM_INLINE void copy_up_to(void* to, const void* from, Index bytes) {
  if (bytes >= kMost) {
    std::memcpy(to, from, kMost);
  } else {
    std::memcpy(to, from, bytes);
  }
}

// Replaces a row of at least kLanes words, a vector at a time, with step(j, its words from j on). A
// ragged end is covered by a vector that overlaps the one before, and is computed first.
template <int kLanes, class Lane, class Word, class Step>
RPM_INLINE void update_row(Word* c, Index count, const Step& step) {
  const auto at = [&](Index j) __attribute__((always_inline)) {
    if constexpr (sizeof(Lane) == sizeof(Word)) {
      return step(j, load<kLanes>(reinterpret_cast<const Lane*>(c + j)));
    } else {
      return step(j, load_widened<kLanes>(c + j));
    }
  };
  const auto last = at(count - kLanes);
  for (Index j = 0; j + kLanes < count; j += kLanes) {
    Instructions::store_narrowed(c + j, at(j));
  }
  Instructions::store_narrowed(c + count - kLanes, last);
}

}  // namespace
}  // namespace rpm
