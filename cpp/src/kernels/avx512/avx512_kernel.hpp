// The AVX-512 kernel, over a class `Isa` that holds the instructions plain vector code cannot name.
// avx512.cpp gives it the real ones; the tests also give it a model, for CPUs without them.
#pragma once

#include "kernels/generic/bit_transpose.hpp"
#include "kernels/generic/digits.hpp"
#include "kernels/generic/lines.hpp"
#include "kernels/generic/plan.hpp"
#include "kernels/generic/tile.hpp"

namespace rpm {
namespace {

template <class Isa>
struct Avx512 {
  using Words = VectorOf<std::uint64_t, 64>::Type;

  // Costs are from the rates of these instructions on an AMD Zen 5.
  struct Bytes : StepOf<std::uint8_t, std::int8_t, std::int32_t> {
    static constexpr const char* kName = "vpdpbusd";
    static constexpr double kCost = 1 / 300.0;
    template <int, class Vector>
    static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
      Isa::vpdpbusd(sum, a, b);
    }
  };

  struct Shorts : StepOf<std::int16_t, std::int16_t, std::int32_t> {
    static constexpr const char* kName = "vpdpwssd";
    static constexpr double kCost = 1 / 150.0;
    template <int, class Vector>
    static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
      Isa::vpdpwssd(sum, a, b);
    }
  };

  struct Ints : StepOf<std::int32_t, std::int64_t, std::int64_t> {
    static constexpr const char* kName = "vpmuldq";
    static constexpr double kCost = 1 / 30.0;
    template <int, class Vector>
    static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
      Isa::vpmuldq_then_add(sum, a, b);
    }
  };

  struct Doubles : StepOf<double, double, double> {
    static constexpr const char* kName = "vfmadd231pd";
    static constexpr double kCost = 1 / 40.0;
    template <int, class Vector>
    static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
      Isa::vfmadd231pd(sum, a, b);
    }
  };

  struct Fused52 : StepOf<std::uint64_t, std::uint64_t, std::int64_t> {
    static constexpr const char* kName = "vpmadd52";
    static constexpr double kCost = 1 / 40.0;
    static constexpr int kPartBits = 52;
    static constexpr double kOperandLimit = 0x1p52 - 1;
    template <int kPart, class Vector>
    static RPM_INLINE void add(Vector& sum, const Vector& a, const Vector& b) {
      kPart == 0 ? Isa::vpmadd52luq(sum, a, b) : Isa::vpmadd52huq(sum, a, b);
    }
  };

  // 16 independent sums cover the latency of two multipliers, and tiles divide powers of two.
  template <class Step>
  using Tile = Tiled<Step, 64, 8, 2>;

  static WordProducts word_products(const Modulus& modulus) {
    WordProducts products = line_products(modulus);
    offer<std::uint8_t, Whole, Tile<Bytes>>(products);
    offer<std::uint16_t, Whole, Tile<Shorts>>(products);
    offer<std::uint16_t, Halves, Tile<Shorts>>(products);
    offer<std::uint32_t, Karatsuba2, Tile<Shorts>>(products);
    offer<std::uint32_t, Karatsuba3, Tile<Shorts>>(products);
    offer<std::uint32_t, Whole, Tile<Doubles>>(products);
    offer<std::uint32_t, Halves, Tile<Doubles>>(products);
    offer<std::uint64_t, Whole, Tile<Fused52>>(products);
    offer<std::uint64_t, Karatsuba2, Tile<Ints>>(products);
    offer<std::uint64_t, Toom3, Tile<Ints>>(products);
    offer<std::uint64_t, Toom3, Tile<Doubles>>(products);
    return products;
  }

  // Byte j of word i changes places with byte i of word j.
  static RPM_INLINE void transpose_bytes(Words& x) {
    constexpr std::uint64_t kFirst = 0x3830282018100800;
    constexpr std::uint64_t kNext = 0x0101010101010101;
    Isa::vpermb(x, kFirst + kNext * Words{0, 1, 2, 3, 4, 5, 6, 7});
  }

  // vgf2p8affineqb multiplies each byte of a word by the 8 x 8 bit matrix in the other operand's
  // word: bit i of the result is the parity of that byte masked by the matrix's byte 7 - i. Here a
  // word of a holds one byte from each of 8 rows, and a vector of b holds 8 rows by 64 columns.
  static void multiply_bits(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                            Index rows, Index depth, Index words) {
    const Index steps = 8 * depth;
    const Scratch matrices(words * steps * 64);
    for (Index s = 0; s < steps; ++s) {
      for (Index w = 0; w < words; ++w) {
        Words block;
        RPM_UNROLL
        for (Index k = 0; k < 8; ++k) {
          block[7 - k] = b[(8 * s + k) * words + w];
        }
        transpose_bytes(block);
        // Applied to the unit vectors, from the last, each matrix gives its transpose.
        Words& matrix =
            matrices
                .as<Words>()[w / kTileWords * steps * kTileWords + s * kTileWords + w % kTileWords];
        matrix = Words{};
        Isa::vgf2p8affineqb_then_xor(matrix, Words{} + 0x0102040810204080, block);
      }
    }
    const Scratch bytes(depth * BitKernel::kRowUnit * 8);
    for (Index top = 0; top < rows; top += BitKernel::kRowUnit) {
      for (Index t = 0; t < depth * kTileGroups; ++t) {
        Words& group = bytes.as<Words>()[t];
        std::memcpy(&group, a + t / kTileGroups * rows + top + t % kTileGroups * 8, sizeof group);
        transpose_bytes(group);
      }
      for (Index w = 0; w < words; w += kTileWords) {
        bit_tile(sums + top * words + w, words, bytes.as<std::uint64_t>(),
                 matrices.as<Words>() + w * steps, steps);
      }
    }
  }

  static constexpr Index kTileGroups = BitKernel::kRowUnit / 8;
  static constexpr Index kTileWords = BitKernel::kWordUnit;

  static RPM_INLINE void bit_tile(std::uint64_t* sums, Index stride, const std::uint64_t* a,
                                  const Words* b, Index steps) {
    Words total[kTileGroups][kTileWords] = {};  // NOLINT(modernize-avoid-c-arrays)
    for (Index s = 0; s < steps; ++s, b += kTileWords) {
      const std::uint64_t* bytes = a + (s >> 3) * BitKernel::kRowUnit + (s & 7);
      RPM_UNROLL
      for (Index g = 0; g < kTileGroups; ++g) {
        const Words left = Words{} + bytes[8 * g];
        RPM_UNROLL
        for (Index w = 0; w < kTileWords; ++w) {
          Isa::vgf2p8affineqb_then_xor(total[g][w], left, b[w]);
        }
      }
    }
    RPM_UNROLL
    for (Index t = 0; t < kTileGroups * kTileWords; ++t) {
      Words words = total[t / kTileWords][t % kTileWords];
      transpose_bytes(words);
      RPM_UNROLL
      for (Index i = 0; i < 8; ++i) {
        sums[(t / kTileWords * 8 + i) * stride + t % kTileWords] = words[i];
      }
    }
  }
};

}  // namespace
}  // namespace rpm
