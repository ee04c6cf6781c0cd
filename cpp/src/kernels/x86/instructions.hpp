// The instructions of AVX2 and AVX-512, as simd/lanes.hpp describes them, at the width of either.
#pragma once

#include "kernels/simd/lanes.hpp"

#define RPM_HAS_FMA_AND_LOOKUP 1

namespace rpm {
namespace {

struct Instructions : PlainInstructions {
  using Bytes = Lanes<std::uint8_t>;
  static constexpr Index kRegisters = kVectorBytes == 64 ? 32 : 16;
  static constexpr bool kConvertsToLongs = kVectorBytes == 64;
  static constexpr bool kSubtractsBytes = true;  // in byte_reduction.hpp

// GCC converts wide vectors in halves unless it is given the instruction.
#ifndef __clang__
  template <class To, class Vector>
  static RPM_INLINE auto convert(const Vector& x) {
    using From = std::decay_t<decltype(x[0])>;
    using Result = Lanes<To, sizeof(Vector) / sizeof(From)>;
    [[maybe_unused]] Result y;
    if constexpr (std::is_same_v<To, double> && std::is_same_v<From, float>) {
      asm("vcvtps2pd %1, %0" : "=v"(y) : "v"(x));
      return y;
    } else if constexpr (std::is_same_v<To, double> && std::is_same_v<From, std::int32_t>) {
      asm("vcvtdq2pd %1, %0" : "=v"(y) : "v"(x));
      return y;
    }
    return PlainInstructions::convert<To>(x);
  }

  template <int kLanes, class T>
  static RPM_INLINE Lanes<std::int32_t, kLanes> load_widened(const T* from) {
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
    return PlainInstructions::load_widened<kLanes>(from);
  }

  template <class Word, class Vector>
  static RPM_INLINE void store_narrowed(Word* to, const Vector& x) {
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
    PlainInstructions::store_narrowed(to, x);
  }
#endif

  static RPM_INLINE void fused_add(Lanes<double>& sum, const Lanes<double>& a,
                                   const Lanes<double>& b) {
    asm("vfmadd231pd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
  }

  static RPM_INLINE void add_two(Bytes& sum, const Bytes& x, const Bytes& y) {
#if RPM_VECTOR_BYTES == 64
    asm("vpternlogd $0x96, %2, %1, %0" : "+v"(sum) : "v"(x), "v"(y));
#else
    asm("vpxor %1, %0, %0" : "+v"(sum) : "v"(x ^ y));
#endif
  }

  template <class T>
  static RPM_INLINE void add_union(T& sum, const T& x, const T& y) {
    if constexpr (sizeof(T) == 64) {
      asm("vpternlogd $0x1e, %2, %1, %0" : "+v"(sum) : "v"(x), "v"(y));
    } else {
      sum ^= x | y;
    }
  }

  static RPM_INLINE std::uint64_t bits_of_bytes(const Bytes& x, int bit) {
    std::uint64_t bits = 0;
#if RPM_VECTOR_BYTES == 64
    asm("vptestmb %2, %1, %0" : "=k"(bits) : "v"(x), "v"(in_each_byte(bit)));
#else
    asm("vpmovmskb %1, %k0" : "=r"(bits) : "x"(bits_as<Lanes<std::uint64_t> >(x) << (7 - bit)));
#endif
    return bits;
  }

  static RPM_INLINE void add_bits(Bytes& x, int bit, std::uint64_t bits) {
    const Bytes ones = in_each_byte(bit);
#if RPM_VECTOR_BYTES == 64
    asm("vpaddb %1, %0, %0%{%2%}" : "+v"(x) : "v"(ones), "Yk"(bits));
#else
    const auto places = bits_as<Bytes>(Lanes<std::uint64_t>{} + 0x8040201008040201);
    const Bytes spread =
        lookup(bits_as<Bytes>(Lanes<std::uint32_t>{} + static_cast<std::uint32_t>(bits)),
               bits_as<Bytes>(Lanes<std::uint64_t>{0, 1, 2, 3} * 0x0101010101010101));
    x |= bits_as<Bytes>((spread & places) == places) & ones;
#endif
  }

  template <class Vector>
  static RPM_INLINE Vector lookup(const Vector& table, const Vector& x) {
    Vector y;
    asm("vpshufb %2, %1, %0" : "=v"(y) : "v"(table), "v"(x));
    return y;
  }

  static RPM_INLINE void interleave(const Bytes& x, const Bytes& y, Bytes* to) {
    asm("vpunpcklbw %2, %1, %0" : "=v"(to[0]) : "v"(x), "v"(y));
    asm("vpunpckhbw %2, %1, %0" : "=v"(to[1]) : "v"(x), "v"(y));
  }

  static RPM_INLINE Bytes repeated(const unsigned char* from) {
    Bytes x;
    const auto& source = *reinterpret_cast<const unsigned char(*)[16]>(from);
#if RPM_VECTOR_BYTES == 64
    asm("vbroadcasti32x4 %1, %0" : "=v"(x) : "m"(source));
#else
    asm("vbroadcasti128 %1, %0" : "=v"(x) : "m"(source));
#endif
    return x;
  }

  static RPM_INLINE Bytes read_parts(const unsigned char* from, Index stride) {
    Bytes x = repeated(from);
    RPM_UNROLL
    for (Index part = 1; part < kVectorBytes / 16; ++part) {
      const auto& source = *reinterpret_cast<const unsigned char(*)[16]>(from + part * stride);
#if RPM_VECTOR_BYTES == 64
      asm("vbroadcasti32x4 %1, %0%{%2%}"
          : "+v"(x)
          : "m"(source), "Yk"(static_cast<std::uint16_t>(15 << 4 * part)));
#else
      asm("vinserti128 $1, %1, %0, %0" : "+v"(x) : "m"(source));
#endif
    }
    return x;
  }

  static RPM_INLINE void write_parts(unsigned char* to, Index stride, const Bytes& x) {
    RPM_UNROLL
    for (Index part = 0; part < kVectorBytes / 16; ++part) {
      std::memcpy(to + part * stride, reinterpret_cast<const unsigned char*>(&x) + 16 * part, 16);
    }
  }

  template <class Vector>
  static RPM_INLINE Vector permute_words(const Vector& x, const Lanes<std::uint32_t>& order) {
    Vector y;
    asm("vpermd %2, %1, %0" : "=v"(y) : "v"(order), "v"(x));
    return y;
  }
};

}  // namespace
}  // namespace rpm
