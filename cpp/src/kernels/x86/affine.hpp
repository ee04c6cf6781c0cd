// GFNI's product of a byte and a matrix of bits.
//
// vgf2p8affineqb multiplies each byte of a word by the 8 x 8 bit matrix in the other operand's
// word: bit i of the result is the parity of that byte masked by the matrix's byte 7 - i.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

struct Affine {
  using Vector = Lanes<std::uint64_t>;
  static constexpr Index kParts = 64 / kVectorBytes;

  // 8 x 8 bytes.
  struct Square {
    Vector parts[kParts];
  };

  static RPM_INLINE Vector affine(const Vector& x, const Vector& matrices) {
    Vector y;
    asm("vgf2p8affineqb $0, %2, %1, %0" : "=v"(y) : "v"(x), "v"(matrices));
    return y;
  }

  // Byte j of word i changes places with byte i of word j. The bytes of each two words are first
  // interleaved, and the pairs are then moved as wholes.
  static RPM_INLINE Square transposed(Square x) {
    constexpr std::uint64_t kLow = 0x0b030a0209010800;
    constexpr std::uint64_t kHigh = 0x0f070e060d050c04;
#if RPM_VECTOR_BYTES == 64
    constexpr std::uint64_t kFirst = 0x0018001000080000;
    constexpr std::uint64_t kNext = 0x0001000100010001;
    const Vector paired =
        lookup(x.parts[0], Vector{kLow, kHigh, kLow, kHigh, kLow, kHigh, kLow, kHigh});
    const Vector order = kFirst + kNext * Vector{0, 1, 2, 3, 4, 5, 6, 7};
    asm("vpermw %2, %1, %0" : "=v"(x.parts[0]) : "v"(order), "v"(paired));
#else
    const Vector first = lookup(x.parts[0], Vector{kLow, kHigh, kLow, kHigh});
    const Vector second = lookup(x.parts[1], Vector{kLow, kHigh, kLow, kHigh});
    Vector even;
    Vector odd;
    asm("vperm2i128 $0x20, %2, %1, %0" : "=v"(even) : "v"(first), "v"(second));
    asm("vperm2i128 $0x31, %2, %1, %0" : "=v"(odd) : "v"(first), "v"(second));
    asm("vpunpcklwd %2, %1, %0" : "=v"(x.parts[0]) : "v"(even), "v"(odd));
    asm("vpunpckhwd %2, %1, %0" : "=v"(x.parts[1]) : "v"(even), "v"(odd));
    for (Vector& part : x.parts) {
      asm("vpermd %0, %1, %0" : "+v"(part) : "v"(Lanes<std::uint32_t>{0, 4, 1, 5, 2, 6, 3, 7}));
    }
#endif
    return x;
  }

  template <class Word>
  static RPM_INLINE Square transposed(const Word& word) {
    Square x;
    RPM_UNROLL
    for (Index k = 0; k < 8; ++k) {
      x.parts[k * kParts / 8][k % (8 / kParts)] = word(k);
    }
    return transposed(x);
  }

  // The matrix for each byte of a word, given that word of eight rows.
  template <class Word>
  static RPM_INLINE Square matrices_of(const Word& word) {
    return matrices_of_reversed(transposed([&](Index k) { return word(7 - k); }));
  }

  // The same from the transposed square of those words, the last first.
  static RPM_INLINE Square matrices_of_reversed(Square block) {
    // Applied to the unit vectors, from the last, each matrix gives its transpose.
    for (Vector& part : block.parts) {
      part = affine(Vector{} + 0x0102040810204080, part);
    }
    return block;
  }
};

}  // namespace
}  // namespace rpm
