// The product over GF(2), by tables of Four Russians that fit registers.
//
// Two vectors hold the 32 sums of five rows of b, in 32 columns. One vpermi2d looks up 16 rows of a
// in them. Unlike tables in memory, these let the sums stay in registers along the whole depth. A
// word of a takes twelve such tables, and one of a single vector for its last four bits.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

class PermutedProduct {
 public:
  static void multiply(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                       Index rows, Index depth, Index words) {
    const Scratch tables(25 * depth * kSpans * Index{sizeof(Vector)});
    for (Index w = 0; w < words; w += kSpans / 2) {
      tabulate(tables.as<Vector>(), b + w, depth, words);
      for (Index top = 0; top < rows; top += 64) {
        (top + 64 <= rows ? tile<4> : tile<2>)(sums + top * words + w, words, a + top, rows,
                                               tables.as<Vector>(), depth);
      }
    }
  }

 private:
  using Vector = Lanes<std::uint32_t>;
  static constexpr Index kSpans = 4;  // of 32 columns, in a tile
  static_assert(BitPlan::kRowUnit == 32 && BitPlan::kWordUnit % (kSpans / 2) == 0);

  // Each table is written for every span: first the vectors without its fifth row, then with it.
  static void tabulate(Vector* tables, const std::uint64_t* b, Index depth, Index stride) {
    const Vector lanes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const auto bits = [&](Index k, Index span) __attribute__((always_inline)) {
      std::uint32_t x;
      std::memcpy(&x, reinterpret_cast<const unsigned char*>(b + k * stride) + 4 * span, sizeof x);
      return x;
    };
    for (Index w = 0; w < depth; ++w) {
      for (Index t = 0; t < 13; ++t) {
        const bool has_fifth = t < 12;
        RPM_UNROLL
        for (Index span = 0; span < kSpans; ++span) {
          Vector table{};
          RPM_UNROLL
          for (Index k = 0; k < 4; ++k) {
            table ^= -(lanes >> k & 1) & bits(k, span);
          }
          tables[span] = table;
          if (has_fifth) {
            tables[kSpans + span] = table ^ bits(4, span);
          }
        }
        tables += has_fifth ? 2 * kSpans : kSpans;
        b += (has_fifth ? 5 : 4) * stride;
      }
    }
  }

  // The bits from `first` on of 16 words. Lane 2 i has word i, and the next lane word 8 + i.
  static RPM_INLINE Vector picks_of(const std::uint64_t* words, Index first) {
    constexpr std::uint64_t kLow = 0xffffffff;
    const auto odd =
        first < 32 ? load<8>(words + 8) << (32 - first) : load<8>(words + 8) >> (first - 32);
    return bits_as<Vector>((load<8>(words) >> first & kLow) | (odd & ~kLow));
  }

  static RPM_INLINE Vector look_up(const Vector* table, Vector picks) {
    asm("vpermi2d %2, %1, %0" : "+v"(picks) : "v"(table[0]), "v"(table[kSpans]));
    return picks;
  }

  // Adds what 30 bits of each row select.
  template <Index kGroups>
  static RPM_INLINE void add_six(Vector (&total)[kGroups][kSpans], Vector (&picks)[kGroups],
                                 const Vector* tables) {
    RPM_PRAGMA(GCC unroll 1)
    for (Index pair = 0; pair < 3; ++pair, tables += 4 * kSpans) {
      RPM_UNROLL
      for (Index t = 0; t < kSpans * kGroups; ++t) {
        const Index span = t / kGroups;
        const Vector& x = picks[t % kGroups];
        asm("vpternlogd $0x96, %2, %1, %0"
            : "+v"(total[t % kGroups][span])
            : "v"(look_up(tables + span, x)), "v"(look_up(tables + 2 * kSpans + span, x >> 5)));
      }
      RPM_UNROLL
      for (Vector& x : picks) {
        x >>= 10;
      }
    }
  }

  // 16 * kGroups rows.
  template <Index kGroups>
  static void tile(std::uint64_t* sums, Index stride, const std::uint64_t* a, Index a_stride,
                   const Vector* tables, Index depth) {
    Vector total[kGroups][kSpans] = {};
    for (Index w = 0; w < depth; ++w, a += a_stride, tables += 25 * kSpans) {
      RPM_UNROLL
      for (Index part = 0; part < 2; ++part) {
        Vector picks[kGroups];
        RPM_UNROLL
        for (Index g = 0; g < kGroups; ++g) {
          picks[g] = picks_of(a + 16 * g, 30 * part);
          __builtin_prefetch(a + (w + 1 < depth ? a_stride : 0) + 16 * g + 8 * part);
        }
        add_six(total, picks, tables + 12 * kSpans * part);
      }
      RPM_UNROLL
      for (Index t = 0; t < kGroups * kSpans; ++t) {
        Vector found;
        asm("vpermd %2, %1, %0"
            : "=v"(found)
            : "v"(picks_of(a + t / kSpans * 16, 60)), "v"(tables[24 * kSpans + t % kSpans]));
        total[t / kSpans][t % kSpans] ^= found;
      }
    }
    RPM_UNROLL
    for (Index g = 0; g < kGroups; ++g) {
      // Two rounds of interleaving leave the row of lane 4 q + i in quarter q of vector i.
      Vector* const x = total[g];
      RPM_UNROLL
      for (Index round = 0; round < 2; ++round) {
        const Vector y[kSpans] = {x[0], x[1], x[2], x[3]};
        RPM_UNROLL
        for (Index i = 0; i < 2; ++i) {
          asm("vpunpckldq %2, %1, %0" : "=v"(x[2 * i]) : "v"(y[i]), "v"(y[i + 2]));
          asm("vpunpckhdq %2, %1, %0" : "=v"(x[2 * i + 1]) : "v"(y[i]), "v"(y[i + 2]));
        }
      }
      RPM_UNROLL
      for (Index lane = 0; lane < 16; ++lane) {
        const auto words = bits_as<std::array<std::uint64_t, 8>>(x[lane % 4]);
        std::memcpy(sums + (16 * g + lane % 2 * 8 + lane / 2) * stride, &words[lane / 4 * 2], 16);
      }
    }
  }
};

Record permuted_record;
constexpr BitPlan kByPermutes{"vpermi2d", PermutedProduct::multiply, tuning::kPermuteCost / 2560,
                              &permuted_record};

}  // namespace
}  // namespace rpm
