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
//   lookup(table, x)          entry x of the same part of the table, for each lane x < 16, and zero
//                             for x = 128
//   interleave(x, y, to)      the bytes of each part of x and y in turns, in to[0] and then to[1]
//   repeated(from)            the same 16 bytes in every part
//   read_parts(from, stride)  parts that are `stride` apart in memory
//   write_parts(to, stride, x) the reverse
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

  // sum ^= x | y, on words or vectors.
  template <class T>
  static RPM_INLINE void add_union(T& sum, const T& x, const T& y) {
    sum ^= x | y;
  }

  static RPM_INLINE Lanes<std::uint8_t> in_each_byte(int bit) {
    return bits_as<Lanes<std::uint8_t>>((Lanes<std::uint64_t>{} + 0x0101010101010101) << bit);
  }

  // Bit j of the result is that bit of byte j.
  static RPM_INLINE std::uint64_t bits_of_bytes(const Lanes<std::uint8_t>& x, int bit) {
    const auto words = bits_as<Lanes<std::uint64_t>>(x) >> bit & 0x0101010101010101;
    std::uint64_t bits = 0;
    for (int lane = 0; lane < kVectorBytes / 8; ++lane) {
      bits |= words[lane] * 0x0102040810204080 >> 56 << 8 * lane;
    }
    return bits;
  }

  // The reverse, where that bit of each byte is zero.
  static RPM_INLINE void add_bits(Lanes<std::uint8_t>& x, int bit, std::uint64_t bits) {
    Lanes<std::uint64_t> words;
    for (int lane = 0; lane < kVectorBytes / 8; ++lane) {
      words[lane] = (bits >> 8 * lane & 255) * 0x0101010101010101;
    }
    const auto is_set = bits_as<Lanes<std::uint8_t>>(words & 0x8040201008040201) != 0;
    x |= bits_as<Lanes<std::uint8_t>>(is_set) & in_each_byte(bit);
  }
};

}  // namespace
}  // namespace rpm
