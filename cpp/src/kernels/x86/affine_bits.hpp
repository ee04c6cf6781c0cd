// The product over GF(2) by GFNI. A word of a holds one byte from each of 8 rows, and 8 words of b
// hold 8 rows by 64 columns.
#pragma once

#include "kernels/x86/affine.hpp"

namespace rpm {
namespace {

class AffineProduct : Affine {
 public:
  static void multiply(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                       Index rows, Index depth, Index words) {
    const Index steps = 8 * depth;
    const Scratch matrices(words * steps * Index{sizeof(Square)});
    for (Index s = 0; s < steps; ++s) {
      for (Index w = 0; w < words; ++w) {
        matrices.as<Square>()[(w / kTileWords * steps + s) * kTileWords + w % kTileWords] =
            matrices_of([&](Index k) { return b[(8 * s + k) * words + w]; });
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
  using Words = std::array<std::uint64_t, 8>;
  static constexpr Index kTileGroups = 4;  // of 8 rows
  // The sums take half of the registers.
  static constexpr Index kTileWords = kVectorBytes == 64 ? 4 : 1;
  static_assert(BitPlan::kRowUnit % (8 * kTileGroups) == 0 && BitPlan::kWordUnit % kTileWords == 0);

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
