// The product over GF(2), by tables of Four Russians that each fit one register.
//
// A table holds the 16 sums of four rows of b, in 32 columns. One vpermd looks up 16 rows of a in
// it. Unlike tables in memory, these let the sums stay in registers along the whole depth.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

class PermutedProduct {
 public:
  static void multiply(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                       Index rows, Index depth, Index words) {
    const Scratch tables(16 * depth * kTables * Index{sizeof(Vector)});
    for (Index w = 0; w < words; w += kTables / 2) {
      tabulate(tables.as<Vector>(), b + w, 16 * depth, words);
      for (Index top = 0; top < rows; top += 64) {
        (top + 64 <= rows ? tile<4> : tile<2>)(sums + top * words + w, words, a + top, rows,
                                               tables.as<Vector>(), depth);
      }
    }
  }

 private:
  using Vector = Lanes<std::uint32_t>;
  static constexpr Index kTables = 4;  // side by side in a tile
  static_assert(BitPlan::kRowUnit == 32 && BitPlan::kWordUnit % (kTables / 2) == 0);

  static void tabulate(Vector* tables, const std::uint64_t* b, Index count, Index stride) {
    const Vector lanes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    for (Index s = 0; s < count; ++s, b += 4 * stride) {
      RPM_UNROLL
      for (Index c = 0; c < kTables; ++c) {
        Vector table{};
        RPM_UNROLL
        for (Index k = 0; k < 4; ++k) {
          std::uint32_t bits;
          std::memcpy(&bits, reinterpret_cast<const unsigned char*>(b + k * stride) + 4 * c, 4);
          table ^= -(lanes >> k & 1) & bits;
        }
        *tables++ = table;
      }
    }
  }

  static RPM_INLINE Vector look_up(const Vector& table, const Vector& picks) {
    Vector y;
    asm("vpermd %2, %1, %0" : "=v"(y) : "v"(picks), "v"(table));
    return y;
  }

  // 16 * kGroups rows.
  template <Index kGroups>
  static void tile(std::uint64_t* sums, Index stride, const std::uint64_t* a, Index a_stride,
                   const Vector* tables, Index depth) {
    Vector total[kGroups][kTables] = {};  // NOLINT(modernize-avoid-c-arrays)
    for (Index half = 0; half < 2 * depth; ++half) {
      const std::uint64_t* const words = a + half / 2 * a_stride;
      Vector low[kGroups];  // NOLINT(modernize-avoid-c-arrays): 32 bits of a row in each lane
      RPM_UNROLL
      for (Index g = 0; g < kGroups; ++g) {
        low[g] = low_halves(load<8>(words + 16 * g) >> half % 2 * 32,
                            load<8>(words + 16 * g + 8) >> half % 2 * 32);
        __builtin_prefetch(words + (half + 2 < 2 * depth ? a_stride : 0) + 16 * g + half % 2 * 8);
      }
      RPM_PRAGMA(GCC unroll 1)
      for (Index byte = 0; byte < 4; ++byte, tables += 2 * kTables) {
        RPM_UNROLL
        for (Index c = 0; c < kTables; ++c) {
          RPM_UNROLL
          for (Index g = 0; g < kGroups; ++g) {
            asm("vpternlogd $0x96, %2, %1, %0"
                : "+v"(total[g][c])
                : "v"(look_up(tables[c], low[g])), "v"(look_up(tables[kTables + c], low[g] >> 4)));
          }
        }
        RPM_UNROLL
        for (Vector& x : low) {
          x >>= 8;
        }
      }
    }
    RPM_UNROLL
    for (Index g = 0; g < kGroups; ++g) {
      // Two rounds of interleaving leave row 4 q + i in quarter q of vector i.
      Vector* const x = total[g];
      RPM_UNROLL
      for (Index round = 0; round < 2; ++round) {
        const Vector y[kTables] = {x[0], x[1], x[2], x[3]};  // NOLINT(modernize-avoid-c-arrays)
        RPM_UNROLL
        for (Index i = 0; i < 2; ++i) {
          asm("vpunpckldq %2, %1, %0" : "=v"(x[2 * i]) : "v"(y[i]), "v"(y[i + 2]));
          asm("vpunpckhdq %2, %1, %0" : "=v"(x[2 * i + 1]) : "v"(y[i]), "v"(y[i + 2]));
        }
      }
      RPM_UNROLL
      for (Index i = 0; i < 16; ++i) {
        const auto words = bits_as<std::array<std::uint64_t, 8>>(x[i % 4]);
        std::memcpy(sums + (16 * g + i) * stride, &words[i / 4 * 2], 16);
      }
    }
  }
};

Record permuted_record;
constexpr BitPlan kByPermutes{"vpermd", PermutedProduct::multiply, tuning::kPermuteCost / 2048,
                              &permuted_record};

}  // namespace
}  // namespace rpm
