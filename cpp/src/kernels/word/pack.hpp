// From residues to the operands of a micro-kernel.
#pragma once

#include "kernels/word/remainders.hpp"

namespace rpm {
namespace {

// The representative between -p/2 and p/2. Narrow types give vectors more lanes.
template <class Word>
RPM_INLINE std::make_signed_t<Word> centre(Word x, Word p) {
  const Word shift = x > static_cast<Word>(p / 2) ? p : 0;
  return static_cast<std::make_signed_t<Word>>(static_cast<Word>(x - shift));
}

// The limbs of a residue. For signed lanes it is centred, and every limb but the last is at most
// 2^(bits - 1) in size. Unsigned lanes take the residue as it is.
template <class Lane, std::size_t kLimbs, class Word>
RPM_INLINE auto limbs_of(Word x, Word p, int bits) {
  static_assert(std::is_signed_v<Lane> || kLimbs == 1);
  using Int = std::conditional_t<std::is_signed_v<Lane>, std::make_signed_t<Word>, Word>;
  Int rest = std::is_signed_v<Lane> ? static_cast<Int>(centre(x, p)) : static_cast<Int>(x);
  std::array<Int, kLimbs> limbs{};
  RPM_UNROLL
  for (std::size_t i = 0; i + 1 < kLimbs; ++i) {
    const Int half = Int{1} << (bits - 1);
    limbs[i] = ((rest & (2 * half - 1)) ^ half) - half;
    rest = (rest >> bits) + (limbs[i] < 0 ? 1 : 0);
  }
  limbs[kLimbs - 1] = rest;
  return limbs;
}

template <class Lane, class Int, std::size_t kLimbs>
RPM_INLINE Lane combine(const std::array<int, kLimbs>& row, const std::array<Int, kLimbs>& limbs) {
  Int value = 0;
  RPM_UNROLL
  for (std::size_t i = 0; i < kLimbs; ++i) {
    value += row[i] * limbs[i];
  }
  // Combinations of limbs fit 32 bits, from which every instruction set converts vectors.
  using Via = std::conditional_t<std::is_floating_point_v<Lane>, std::int32_t, Int>;
  return static_cast<Lane>(static_cast<Via>(value));
}

// Interleaves kGroup rows: entry j of row q goes to lane j * kGroup + q of each plane.
template <class Split, const auto& kTable, int kGroup, class Lane, class Word>
RPM_INLINE void pack_rows(const Plan& plan, Lane* to, Index plane,
                          std::array<const Word*, kGroup> rows, Index count) {
  const auto p = static_cast<Word>(plan.modulus.p);
  const int bits = plan.limb_bits;
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    RPM_UNROLL
    for (int q = 0; q < kGroup; ++q) {
      const auto limbs = limbs_of<Lane, kTable[0].size()>(rows[q][j], p, bits);
      RPM_UNROLL
      for (int t = 0; t < static_cast<int>(kTable.size()); ++t) {
        if constexpr (kByRemainders<Split>) {
          to[t * plane + j * kGroup + q] = remainder_of(kTable[t], limbs, t);
        } else {
          to[t * plane + j * kGroup + q] = combine<Lane>(kTable[t], limbs);
        }
      }
    }
  }
}

template <class Word, class Split, class Multiplier>
void pack_a(const Plan& plan, Packed to, const void* from, Index count) {
  using Lane = typename Multiplier::LaneA;
  pack_rows<Split, Split::kA, 1, Lane, Word>(plan, reinterpret_cast<Lane*>(to.data),
                                             to.plane / Index{sizeof(Lane)},
                                             {static_cast<const Word*>(from)}, count);
}

// A group of rows is converted in one long loop, which compilers vectorize, then dealt to panels.
template <class Word, class Split, class Multiplier>
void pack_b(const Plan& plan, Packed to, const unsigned char* const* rows, Index depth, Index first,
            Index width) {
  using Lane = typename Multiplier::LaneB;
  constexpr int kGroup = Multiplier::kGroup;
  constexpr Index kRowsAhead = 8;
  constexpr Index kPlanes = Split::kB.size();
  constexpr Index kStep = Multiplier::kCols * kGroup;
  const Index panels = (width + Multiplier::kCols - 1) / Multiplier::kCols;
  const Index plane = panels * kStep;
  const Scratch memory(kPlanes * plane * Index{sizeof(Lane)});
  Lane* line = memory.as<Lane>();
  for (Index t = 0; t < kPlanes; ++t) {
    std::fill(line + t * plane + width * kGroup, line + (t + 1) * plane, Lane{});
  }
  for (Index k = 0; k < depth; k += kGroup) {
    std::array<const Word*, kGroup> group{};
    for (int q = 0; q < kGroup; ++q) {
      group[q] = reinterpret_cast<const Word*>(rows[k + q]) + first;
      prefetch(rows[std::min(k + q + kRowsAhead, depth - 1)] + first * sizeof(Word),
               width * Index{sizeof(Word)});
    }
    pack_rows<Split, Split::kB, kGroup, Lane, Word>(plan, line, plane, group, width);
    for (Index t = 0; t < kPlanes; ++t) {
      unsigned char* target = to.data + t * to.plane + k * Multiplier::kCols * sizeof(Lane);
      for (Index j = 0; j < panels; ++j) {
        std::memcpy(target + j * to.stride, line + t * plane + j * kStep, kStep * sizeof(Lane));
      }
    }
  }
}

}  // namespace
}  // namespace rpm
