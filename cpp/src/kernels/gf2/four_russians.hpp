// The product over GF(2), by tables of the 16 sums of every four rows of b.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// Digit t in base 16, times kBytes. For a power of two that is one rotation and one mask.
template <std::uint32_t kBytes>
RPM_INLINE std::uint32_t offset_of(std::uint32_t digits, Index t) {
  if constexpr ((kBytes & (kBytes - 1)) == 0) {
    const Index turn = (4 * t - __builtin_ctz(kBytes)) & 31;
    return (digits >> turn | digits << (-turn & 31)) & 15 * kBytes;
  }
  return (digits >> 4 * t & 15) * kBytes;
}

// Adds to row i of `sums` those of the 32 rows of b that the bits of pick(i) select. Each row has
// kWords words. Unless `keeps` is set, the sums start from zero.
template <Index kWords, class Pick>
RPM_INLINE void add_combinations(std::uint64_t* sums, bool keeps, const std::uint64_t* b,
                                 Index rows, const Pick& pick) {
  constexpr int kBytes = kWords * 8 % kVectorBytes == 0 ? kVectorBytes : kVectorBytes / 2;
  using Vector = typename VectorOf<std::uint64_t, kBytes>::Type;
  constexpr Index kVectors = kWords * 8 / kBytes;
  constexpr Index kTables = 8;  // at most 16 kB, which leaves half of a level-1 cache to the sums
  alignas(64) Vector tables[kTables][16][kVectors];
  const auto* right = reinterpret_cast<const Vector*>(b);
  for (auto& table : tables) {
    RPM_UNROLL
    for (Index v = 0; v < kVectors; ++v) {
      Vector sum{};
      table[0][v] = sum;
      RPM_UNROLL
      for (Index step = 1; step < 16; ++step) {  // in the order of a Gray code
        table[step ^ step >> 1][v] = sum ^= right[__builtin_ctzll(step) * kVectors + v];
      }
    }
    right += 4 * kVectors;
  }
  auto* out = reinterpret_cast<Vector*>(sums);
  for (Index i = 0; i < rows; ++i, out += kVectors) {
    const std::uint32_t bits = pick(i);
    Vector total[kVectors];
    RPM_UNROLL
    for (Index v = 0; v < kVectors; ++v) {
      total[v] = keeps ? out[v] : Vector{};
    }
    RPM_UNROLL
    for (Index t = 0; t < kTables; ++t) {
      const auto* row = reinterpret_cast<const Vector*>(
          reinterpret_cast<const unsigned char*>(tables[t]) + offset_of<kWords * 8>(bits, t));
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

template <Index kWords>
void by_tables(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b, Index rows,
               Index depth) {
  for (Index half = 0; half < 2 * depth; ++half, b += 32 * kWords) {
    add_combinations<kWords>(sums, half > 0, b, rows,
                             [words = a + half / 2 * rows, shift = half % 2 * 32](Index i) {
                               return static_cast<std::uint32_t>(words[i] >> shift);
                             });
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
