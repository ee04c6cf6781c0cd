// Makes a StripPlan of an instruction that multiplies each byte of a vector by a few rows.
//
// Step has kPickBits; the type Tables; tabulate(); table(tables, j), which loads what serves byte j
// of a word; and product(table, picks).
#pragma once

#include "kernels/gf2/strip_vectors.hpp"

namespace rpm {
namespace {

template <class Step>
class StripProduct : StripVectors {
 public:
  static void multiply(BitStrip* c, const BitStrip* picks, const void* memory, Index stride,
                       const Index* depths, Index words) {
    const auto* tables = static_cast<const Tables*>(memory);
    for (Index w = 0; w < words; ++w, c += 8, tables += stride) {
      for (Index top = 0; top < BitStrip::kRows && depths[w] > 0; top += 2 * kVectorBytes) {
        for (Index j = 0; j < 8; j += kTileStrips) {
          tile(c + j, top, picks, tables, j, depths[w]);
        }
      }
    }
  }

 private:
  using Tables = typename Step::Tables;
  // The sums of a tile take half of the registers.
  static constexpr Index kTileStrips = Instructions::kRegisters / 4;

  // Two vectors of rows from `top` on, in strips that are `first` on in their word.
  static RPM_INLINE void tile(BitStrip* c, Index top, const BitStrip* picks, const Tables* tables,
                              Index first, Index depth) {
    Vector total[kTileStrips][2];
    RPM_UNROLL
    for (Index t = 0; t < 2 * kTileStrips; ++t) {
      total[t / 2][t % 2] = vector_at(c[t / 2], top + t % 2 * kVectorBytes);
    }
    const auto* ahead = reinterpret_cast<const unsigned char*>(c + 8);
    for (Index k = 0; k < depth; k += 2, ahead += 8 * Step::kPickBits) {
      __builtin_prefetch(ahead);
      Vector x[2][2];
      RPM_UNROLL
      for (Index t = 0; t < 4; ++t) {
        x[t / 2][t % 2] = load<kVectorBytes>(&picks[k + t / 2].bytes[top + t % 2 * kVectorBytes]);
      }
      RPM_UNROLL
      for (Index j = 0; j < kTileStrips; ++j) {
        const Vector low = Step::table(tables[k], first + j);
        const Vector high = Step::table(tables[k + 1], first + j);
        RPM_UNROLL
        for (Index g = 0; g < 2; ++g) {
          Instructions::add_two(total[j][g], Step::product(low, x[0][g]),
                                Step::product(high, x[1][g]));
        }
      }
    }
    RPM_UNROLL
    for (Index t = 0; t < 2 * kTileStrips; ++t) {
      vector_at(c[t / 2], top + t % 2 * kVectorBytes) = total[t / 2][t % 2];
    }
  }
};

template <class Step>
constexpr StripPlan strip_plan(const char* name, double step_cost, Record* record) {
  return {name,
          Step::kPickBits,
          sizeof(typename Step::Tables),
          Step::tabulate,
          StripProduct<Step>::multiply,
          step_cost / (8 * kVectorBytes * Step::kPickBits),
          record};
}

}  // namespace
}  // namespace rpm
