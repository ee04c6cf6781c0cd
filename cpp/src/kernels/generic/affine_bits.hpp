// The product over GF(2) by GFNI.
//
// vgf2p8affineqb multiplies each byte of a word by the 8 x 8 bit matrix in the other operand's
// word: bit i of the result is the parity of that byte masked by the matrix's byte 7 - i. Here a
// word of a holds one byte from each of 8 rows, and 8 words of b hold 8 rows by 64 columns.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

class AffineProduct {
 public:
  static void multiply(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                       Index rows, Index depth, Index words) {
    const Index steps = 8 * depth;
    const Scratch matrices(words * steps * Index{sizeof(Square)});
    for (Index s = 0; s < steps; ++s) {
      for (Index w = 0; w < words; ++w) {
        Square block = transposed([&](Index k) { return b[(8 * s + 7 - k) * words + w]; });
        // Applied to the unit vectors, from the last, each matrix gives its transpose.
        for (Vector& part : block.parts) {
          part = affine(Vector{} + 0x0102040810204080, part);
        }
        matrices.as<Square>()[(w / kTileWords * steps + s) * kTileWords + w % kTileWords] = block;
      }
    }
    const Scratch bytes(depth * kTileGroups * Index{sizeof(Square)});
    for (Index top = 0; top < rows; top += 8 * kTileGroups) {
      for (Index t = 0; t < depth * kTileGroups; ++t) {
        const std::uint64_t* const from = a + t / kTileGroups * rows + top + t % kTileGroups * 8;
        bytes.as<Square>()[t] = transposed(bits_as<Square>(*reinterpret_cast<const Words*>(from)));
      }
      for (Index w = 0; w < words; w += kTileWords) {
        tile(sums + top * words + w, words, bytes.as<std::uint64_t>(),
             matrices.as<Square>() + w * steps, steps);
      }
    }
  }

 private:
  using Vector = Lanes<std::uint64_t>;
  using Words = std::array<std::uint64_t, 8>;
  static constexpr Index kParts = 64 / kVectorBytes;
  static constexpr Index kTileGroups = 4;  // of 8 rows
  // The sums take half of the registers.
  static constexpr Index kTileWords = kVectorBytes == 64 ? 4 : 1;
  static_assert(BitPlan::kRowUnit % (8 * kTileGroups) == 0 && BitPlan::kWordUnit % kTileWords == 0);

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

  static RPM_INLINE void tile(std::uint64_t* sums, Index stride, const std::uint64_t* a,
                              const Square* b, Index steps) {
    Vector total[kTileGroups][kTileWords * kParts] = {};
    const auto* right = reinterpret_cast<const Vector*>(b);
    // Two steps at a time, as AVX-512 adds both products in one instruction.
    for (Index s = 0; s < steps; s += 2, right += 2 * kTileWords * kParts) {
      const std::uint64_t* bytes = a + (s >> 3) * 8 * kTileGroups + (s & 7);
      RPM_UNROLL
      for (Index g = 0; g < kTileGroups; ++g) {
        const Vector first = Vector{} + bytes[8 * g];
        const Vector second = Vector{} + bytes[8 * g + 1];
        RPM_UNROLL
        for (Index v = 0; v < kTileWords * kParts; ++v) {
          total[g][v] ^= affine(first, right[v]) ^ affine(second, right[kTileWords * kParts + v]);
        }
      }
    }
    RPM_UNROLL
    for (Index t = 0; t < kTileGroups * kTileWords; ++t) {
      Square square;
      RPM_UNROLL
      for (Index part = 0; part < kParts; ++part) {
        square.parts[part] = total[t / kTileWords][t % kTileWords * kParts + part];
      }
      const auto words = bits_as<Words>(transposed(square));
      RPM_UNROLL
      for (Index i = 0; i < 8; ++i) {
        sums[(t / kTileWords * 8 + i) * stride + t % kTileWords] = words[i];
      }
    }
  }
};

Record affine_record;
constexpr BitPlan kByAffine{"vgf2p8affineqb", AffineProduct::multiply,
                            tuning::kAffineCost / (64 * kVectorBytes), &affine_record};

}  // namespace
}  // namespace rpm
