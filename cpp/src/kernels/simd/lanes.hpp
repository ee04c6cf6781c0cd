// Vectors of the width that the including file has chosen, and their operations in plain C++.
#pragma once

#include "kernels/simd/target.hpp"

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

// The instructions.hpp of an instruction set derives Instructions from this, and hides what it does
// better. It also defines RPM_HAS_FMA_AND_LOOKUP. If that is 1, its fused_add() rounds once, and it
// has these too, on vectors of bytes whose *parts* are 16 bytes long:
//
//   lookup(table, x)          entry x of the same part of the table, for each lane x < 16
//   interleave(x, y, to)      the bytes of each part of x and y in turns, in to[0] and then to[1]
//   repeated(from)            the same 16 bytes in every part
//   read_parts(from, stride)  parts that are `stride` apart in memory
//   permute_words(x, order)   word order[k] of x as word k, of 32 bits; only with several parts
struct PlainInstructions {
  static constexpr Index kRegisters = 32;
  static constexpr bool kConvertsToLongs = true;  // a vector of doubles, to 64-bit integers
  static constexpr bool kSubtractsBytes = false;  // see word/reduce.hpp

  // Converts each lane. The result fills at most one vector.
  template <class To, class Vector>
  static RPM_INLINE auto convert(const Vector& x) {
    return __builtin_convertvector(x, Lanes<To, sizeof x / sizeof x[0]>);
  }

  // Residues or sums of at most 32 bits, each in a lane of 32.
  template <int kLanes, class T>
  static RPM_INLINE Lanes<std::int32_t, kLanes> load_widened(const T* from) {
    return convert<std::int32_t>(load<kLanes>(from));
  }

  // Stores residues, which fit their words.
  template <class Word, class Vector>
  static RPM_INLINE void store_narrowed(Word* to, const Vector& x) {
    const auto narrow = convert<Word>(x);
    std::memcpy(to, &narrow, sizeof narrow);
  }

  // sum += a * b.
  static RPM_INLINE void fused_add(Lanes<double>& sum, const Lanes<double>& a,
                                   const Lanes<double>& b) {
    sum += a * b;
  }

  // sum += x + y over GF(2).
  template <class Vector>
  static RPM_INLINE void add_two(Vector& sum, const Vector& x, const Vector& y) {
    sum ^= x ^ y;
  }
};

}  // namespace
}  // namespace rpm
