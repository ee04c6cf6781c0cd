// The product over GF(2), by tables of the 16 sums of every four rows of b.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

template <Index kWords>
void by_tables(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b, Index rows,
               Index depth) {
  constexpr int kBytes = kWords * 8 % kVectorBytes == 0 ? kVectorBytes : kVectorBytes / 2;
  using Vector = typename VectorOf<std::uint64_t, kBytes>::Type;
  constexpr Index kVectors = kWords * 8 / kBytes;
  constexpr Index kTables = 8;  // at most 16 kB, which leaves half of a level-1 cache to the sums
  alignas(64) Vector tables[kTables][16][kVectors];  // NOLINT(modernize-avoid-c-arrays)
  const auto* right = reinterpret_cast<const Vector*>(b);
  for (Index half = 0; half < 2 * depth; ++half) {
    for (auto& table : tables) {
      std::memset(table[0], 0, sizeof table[0]);
      for (Index bit = 1; bit < 16; bit *= 2, right += kVectors) {
        for (Index low = 0; low < bit; ++low) {
          RPM_UNROLL
          for (Index v = 0; v < kVectors; ++v) {
            table[bit + low][v] = table[low][v] ^ right[v];
          }
        }
      }
    }
    auto* out = reinterpret_cast<Vector*>(sums);
    for (Index i = 0; i < rows; ++i, out += kVectors) {
      const auto bits = static_cast<std::uint32_t>(a[half / 2 * rows + i] >> (half % 2 * 32));
      Vector total[kVectors];  // NOLINT(modernize-avoid-c-arrays)
      RPM_UNROLL
      for (Index v = 0; v < kVectors; ++v) {
        total[v] = half == 0 ? Vector{} : out[v];
      }
      RPM_UNROLL
      for (Index t = 0; t < kTables; ++t) {
        const Vector* row = tables[t][bits >> (4 * t) & 15];
        RPM_UNROLL
        for (Index v = 0; v < kVectors; ++v) {
          total[v] ^= row[v];
        }
      }
      RPM_UNROLL
      for (Index v = 0; v < kVectors; ++v) {
        out[v] = total[v];
      }
    }
  }
}

inline void four_russians(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                          Index rows, Index depth, Index words) {
  constexpr std::array kByWidth = {by_tables<4>, by_tables<8>, by_tables<12>, by_tables<16>};
  kByWidth[words / BitPlan::kWordUnit - 1](sums, a, b, rows, depth);
}

Record table_record;
constexpr BitPlan kByTables{"four_russians", four_russians,
                            tuning::kBitTableCost / (32 * kVectorBytes), &table_record};

}  // namespace
}  // namespace rpm
