// Vectors of the width that the including file has chosen, and conversions between their lanes.
#pragma once

#include "kernels/target.hpp"

// GCC converts wide vectors in halves unless it is given the instruction.
#if defined(__x86_64__) && RPM_VECTOR_BYTES > 16 && !defined(__clang__)
#define RPM_NAMES_CONVERSIONS 1
#else
#define RPM_NAMES_CONVERSIONS 0
#endif

// Whether fused_add() is one instruction, and lookup() exists.
#if RPM_VECTOR_BYTES > 16 || defined(__aarch64__)
#define RPM_HAS_FMA_AND_LOOKUP 1
#else
#define RPM_HAS_FMA_AND_LOOKUP 0
#endif

namespace rpm {
namespace {

constexpr int kVectorBytes = RPM_VECTOR_BYTES;

template <class T, int kBytes = kVectorBytes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(kBytes)));  // NOLINT(modernize-use-using)
};

template <class T, int kLanes = kVectorBytes / sizeof(T)>
using Lanes = typename VectorOf<T, kLanes * sizeof(T)>::Type;

template <int kLanes, class T>
RPM_INLINE Lanes<T, kLanes> load(const T* from) {
  Lanes<T, kLanes> x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

template <class To, class From>
RPM_INLINE To bits_as(const From& x) {
  static_assert(sizeof(To) == sizeof(From));
  To result;
  std::memcpy(&result, &x, sizeof x);
  return result;
}

// Converts each lane. The result fills at most one vector.
template <class To, class Vector>
RPM_INLINE auto convert(const Vector& x) {
  using From = std::decay_t<decltype(x[0])>;
  using Result = Lanes<To, sizeof(Vector) / sizeof(From)>;
#if RPM_NAMES_CONVERSIONS
  [[maybe_unused]] Result y;
  if constexpr (std::is_same_v<To, double> && std::is_same_v<From, float>) {
    asm("vcvtps2pd %1, %0" : "=v"(y) : "v"(x));
    return y;
  } else if constexpr (std::is_same_v<To, double> && std::is_same_v<From, std::int32_t>) {
    asm("vcvtdq2pd %1, %0" : "=v"(y) : "v"(x));
    return y;
  }
#endif
  return __builtin_convertvector(x, Result);
}

// Residues or sums of at most 32 bits, each in a lane of 32.
template <int kLanes, class T>
RPM_INLINE Lanes<std::int32_t, kLanes> load_widened(const T* from) {
#if RPM_NAMES_CONVERSIONS
  [[maybe_unused]] Lanes<std::int32_t, kLanes> y;
  [[maybe_unused]] const auto& source = *reinterpret_cast<const T(*)[kLanes]>(from);
  if constexpr (std::is_same_v<T, std::uint8_t>) {
    asm("vpmovzxbd %1, %0" : "=v"(y) : "m"(source));
    return y;
  } else if constexpr (std::is_same_v<T, std::uint16_t>) {
    asm("vpmovzxwd %1, %0" : "=v"(y) : "m"(source));
    return y;
  } else if constexpr (std::is_same_v<T, std::int16_t>) {
    asm("vpmovsxwd %1, %0" : "=v"(y) : "m"(source));
    return y;
  }
#endif
  return convert<std::int32_t>(load<kLanes>(from));
}

// Stores residues, which fit their words.
template <class Word, class Vector>
RPM_INLINE void store_narrowed(Word* to, const Vector& x) {
#if RPM_NAMES_CONVERSIONS
  constexpr std::size_t kLanes = sizeof x / sizeof x[0];
  [[maybe_unused]] auto& target = *reinterpret_cast<Word(*)[kLanes]>(to);
  if constexpr (sizeof x[0] == 4 && sizeof(Word) == 1 && kVectorBytes == 64) {
    asm("vpmovdb %1, %0" : "=m"(target) : "v"(x));
    return;
  } else if constexpr (sizeof x[0] == 4 && sizeof(Word) == 2 && kVectorBytes == 64) {
    asm("vpmovdw %1, %0" : "=m"(target) : "v"(x));
    return;
  } else if constexpr (sizeof x[0] == 4 && sizeof(Word) < 4) {
    Lanes<std::uint16_t, 8> y;
    if constexpr (kLanes == 8) {
      asm("vextracti128 $1, %1, %0; vpackusdw %0, %x1, %0" : "=&v"(y) : "v"(x));
    } else {
      asm("vpackusdw %1, %1, %0" : "=v"(y) : "v"(x));
    }
    if constexpr (sizeof(Word) == 1) {
      asm("vpackuswb %0, %0, %0" : "+v"(y));
    }
    std::memcpy(to, &y, sizeof target);
    return;
  }
#endif
  const auto narrow = convert<Word>(x);
  std::memcpy(to, &narrow, sizeof narrow);
}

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

#if RPM_HAS_FMA_AND_LOOKUP
// Entry x of a table of 16 bytes, which is repeated along its vector, for each lane x < 16.
template <class Vector>
RPM_INLINE Vector lookup(const Vector& table, const Vector& x) {
  Vector y;
#ifdef __aarch64__
  asm("tbl %0.16b, {%1.16b}, %2.16b" : "=w"(y) : "w"(table), "w"(x));
#else
  asm("vpshufb %2, %1, %0" : "=v"(y) : "v"(table), "v"(x));
#endif
  return y;
}
#endif

// sum += a * b, with one rounding if RPM_HAS_FMA_AND_LOOKUP.
RPM_INLINE void fused_add(Lanes<double>& sum, const Lanes<double>& a, const Lanes<double>& b) {
#ifdef __aarch64__
  asm("fmla %0.2d, %1.2d, %2.2d" : "+w"(sum) : "w"(a), "w"(b));
#elif RPM_HAS_FMA_AND_LOOKUP
  asm("vfmadd231pd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
#else
  sum += a * b;
#endif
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
    store_narrowed(c + j, at(j));
  }
  store_narrowed(c + count - kLanes, last);
}

}  // namespace
}  // namespace rpm
