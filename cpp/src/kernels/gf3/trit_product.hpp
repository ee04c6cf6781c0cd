// The product over GF(3), on bits, by the method of the Four Russians.
#pragma once

#include "kernels/gf3/trits.hpp"

namespace rpm {
namespace {

// The 16 low bits, in the low halves of four bytes.
RPM_INLINE std::uint32_t spread_nibbles(std::uint32_t x) {
  x = (x & 0xff) | (x & 0xff00) << 8;
  return (x | x << 4) & 0x0f0f0f0f;
}

inline void multiply_trits(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                           Index rows, Index depth, Index words) {
  constexpr Index kLanes = kVectorBytes / 8;
  constexpr Index kPass = Trits::kPass;
  const Index blocks = (words + kLanes - 1) / kLanes;
  const Scratch memory(blocks * rows * Index{sizeof(Trits)});
  const Scratch codes(rows * Index{sizeof(Trits::Pick)});
  auto* const totals = memory.as<Trits>();
  auto* const picks = codes.as<Trits::Pick>();
  // The words of a row are a multiple of BitPlan::kWordUnit, which may be half of a vector.
  const auto copy = [words](void* to, const void* from, Index block)
      __attribute__((always_inline)) {
    (block + 1) * kLanes <= words ? std::memcpy(to, from, kVectorBytes)
                                  : std::memcpy(to, from, kVectorBytes / 2);
  };
  std::fill_n(totals, blocks * rows, Trits{});
  for (Index first = 0; first < 64 * depth; first += kPass) {
    const std::uint64_t* const ones = a + first / 64 * rows;
    const std::uint64_t* const twos = ones + depth * rows;
    std::uint32_t any = 0;
    RPM_INDEPENDENT
    for (Index i = 0; i < rows; ++i) {
      // The marks change places, since the combinations are subtracted.
      const std::uint32_t code =
          spread_nibbles(twos[i] >> (first & 63)) | spread_nibbles(ones[i] >> (first & 63)) << 4;
      picks[i] = Trits::pick(code);
      any |= code;
    }
    for (Index block = 0; block < blocks && any != 0; ++block) {
      std::array<Trits, kPass> terms;
      for (Index k = 0; k < kPass; ++k) {
        const std::uint64_t* const row = b + (first + k) * words + block * kLanes;
        Trits term{};
        copy(&term.plus, row, block);
        copy(&term.minus, row + 64 * depth * words, block);
        terms[k] = term;
      }
      Trits::subtract_combinations(totals + block * rows, picks, rows, terms);
    }
  }
  for (Index i = 0; i < rows; ++i) {
    for (Index block = 0; block < blocks; ++block) {
      std::uint64_t* const row = sums + i * words + block * kLanes;
      copy(row, &totals[block * rows + i].plus, block);
      copy(row + rows * words, &totals[block * rows + i].minus, block);
    }
  }
}

Record trit_record;
constexpr BitPlan kTritsByTables{"four_russians", multiply_trits,
                                 tuning::kTritTableCost / (4 * Trits::kCols), &trit_record, 2};

}  // namespace
}  // namespace rpm
