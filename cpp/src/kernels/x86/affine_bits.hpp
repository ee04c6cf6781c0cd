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
      for (Index w = 0; w < words; w += kTileWords) {
        Square* const to = matrices.as<Square>() + w * steps + s * kTileWords;
        const Columns x = read_columns(b + (8 * s + 7) * words + w, -words);
        RPM_UNROLL
        for (Index t = 0; t < kTileWords; ++t) {
          to[t] = matrices_of_reversed(transposed(x.squares[t]));
        }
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

  // Square t has word t of each of eight rows, which are `stride` words apart in memory.
  struct Columns {
    Square squares[kTileWords];
  };

#if RPM_VECTOR_BYTES == 64
  // Word i of the result is word order[i] of x and y together.
  static RPM_INLINE Vector chosen(Vector x, const Vector& y, const Vector& order) {
    asm("vpermt2q %2, %1, %0" : "+v"(x) : "v"(order), "v"(y));
    return x;
  }

  static RPM_INLINE Columns read_columns(const std::uint64_t* from, Index stride) {
    Vector x[4];
    RPM_UNROLL
    for (Index i = 0; i < 4; ++i, from += 2 * stride) {
      asm("vinserti64x4 $1, %2, %g1, %0"
          : "=v"(x[i])
          : "v"(load<4>(from)), "v"(load<4>(from + stride)));
    }
    const Vector first{0, 4, 8, 12, 1, 5, 9, 13};
    const Vector low{0, 1, 2, 3, 8, 9, 10, 11};
    Columns y;
    RPM_UNROLL
    for (std::uint64_t t = 0; t < 4; t += 2) {
      const Vector top = chosen(x[0], x[1], first + t);
      const Vector bottom = chosen(x[2], x[3], first + t);
      y.squares[t].parts[0] = chosen(top, bottom, low);
      y.squares[t + 1].parts[0] = chosen(top, bottom, low + 4);
    }
    return y;
  }

  static RPM_INLINE void write_columns(std::uint64_t* to, Index stride, const Columns& x) {
    const Vector paired{0, 8, 1, 9, 2, 10, 3, 11};
    const Vector joined{0, 1, 8, 9, 2, 3, 10, 11};
    RPM_UNROLL
    for (std::uint64_t i = 0; i < 8; i += 4) {
      const Vector left = chosen(x.squares[0].parts[0], x.squares[1].parts[0], paired + i);
      const Vector right = chosen(x.squares[2].parts[0], x.squares[3].parts[0], paired + i);
      RPM_UNROLL
      for (std::uint64_t pair = 0; pair < 2; ++pair, to += 2 * stride) {
        const Vector rows = chosen(left, right, joined + 4 * pair);
        Lanes<std::uint64_t, 4> second;
        asm("vextracti64x4 $1, %1, %0" : "=v"(second) : "v"(rows));
        std::memcpy(to, &rows, 32);
        std::memcpy(to + stride, &second, 32);
      }
    }
  }
#else
  static RPM_INLINE Columns read_columns(const std::uint64_t* from, Index stride) {
    Columns x;
    RPM_UNROLL
    for (Index i = 0; i < 8; ++i) {
      x.squares[0].parts[i / 4][i % 4] = from[i * stride];
    }
    return x;
  }

  static RPM_INLINE void write_columns(std::uint64_t* to, Index stride, const Columns& x) {
    const auto words = bits_as<Words>(x);
    RPM_UNROLL
    for (Index i = 0; i < 8; ++i) {
      to[i * stride] = words[i];
    }
  }
#endif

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
    for (Index g = 0; g < kTileGroups; ++g) {
      Columns x;
      RPM_UNROLL
      for (Index t = 0; t < kTileWords; ++t) {
        RPM_UNROLL
        for (Index part = 0; part < kParts; ++part) {
          x.squares[t].parts[part] = total[g][t * kParts + part];
        }
        x.squares[t] = transposed(x.squares[t]);
      }
      write_columns(sums + 8 * g * stride, stride, x);
    }
  }
};

Record affine_record;
constexpr BitPlan kByAffine{"vgf2p8affineqb", AffineProduct::multiply,
                            tuning::kAffineCost / (64 * kVectorBytes), &affine_record};

}  // namespace
}  // namespace rpm
