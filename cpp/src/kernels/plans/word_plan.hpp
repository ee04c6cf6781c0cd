// Products modulo an odd prime of one word.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "kernels/plans/real_blocks.hpp"
#include "kernels/plans/record.hpp"
#include "storage/modulus.hpp"
#include "storage/window.hpp"

namespace rpm {

// An operand rewritten for a micro-kernel: one plane for each combination of limbs. In a plane, a
// is row-major, and b is a sequence of panels as wide as a tile. Distances are in bytes.
struct Packed {
  unsigned char* data;
  Index plane;
  Index stride;  // from one row of a, or one panel of b, to the next
};

// One way to multiply modulo one prime: a micro-kernel, and a split of the residues that fits it.
struct Plan {
  static constexpr Index kDeepest = 1024;
  static constexpr int kMostSums = 6;
  static constexpr Index kSpareRows = 8;  // a tile may read this far past the last row of a

  Modulus modulus;
  const char* multiplier = nullptr;
  const char* split = nullptr;
  Record* record = nullptr;
  bool calls_blas = false;
  int limb_bits = 0;
  Index max_depth = 0;  // the most terms that a sum takes without overflow; a multiple of `group`
  // For 64-bit residues: what each sum counts for, as a centred residue. If the reduction is
  // Montgomery's, it is multiplied by 2^64. If not, the next two add up to weight / p.
  std::array<std::int64_t, kMostSums> weights{};
  std::array<double, kMostSums> ratios{};
  std::array<double, kMostSums> ratio_errors{};

  Index tile_rows = 0;
  Index tile_cols = 0;
  Index col_unit = 0;  // a last tile may be about this narrow
  Index group = 0;     // depth that one instruction takes
  Index word_bytes = 0;
  Index a_planes = 0;
  Index b_planes = 0;
  Index a_bytes = 0;    // of an entry in one plane
  Index b_bytes = 0;    // likewise
  Index sum_bytes = 0;  // of all the sums of one entry

  // First guesses at the nanoseconds of a multiply-add, of packing an entry and of reducing one.
  double term_cost = 0;
  double pack_cost = 0;
  double reduce_cost = 0;
  double scale_cost = 0;  // what packing an entry of a adds, if it has to be scaled

  // Packs `count` consecutive residues.
  void (*pack_a)(const Plan& plan, Packed to, const void* from, Index count) = nullptr;
  // Packs the columns from `first` on of `depth` rows, a multiple of `group`.
  void (*pack_b)(const Plan& plan, Packed to, const unsigned char* const* rows, Index depth,
                 Index first, Index width) = nullptr;
  // c -= a * b on at most tile_rows rows. Panel j of b is zero from row depths[j] on.
  void (*multiply)(const Plan& plan, Window c, Packed a, Packed b, const Index* depths,
                   void* sums) = nullptr;
};

// c -= a * b without packing, one row or one column of c at a time. At depth 1, b may be c.
struct LineProduct {
  void (*run)(const Modulus& modulus, Window c, Window a, Window b) = nullptr;
  double term_cost = 0;
  double reduce_cost = 0;
};

// to = x + y or x - y, on `count` residues. `to` may be either of them.
using RowSum = void (*)(std::uint64_t p, void* to, const void* x, const void* y, Index count);

// All that one instruction set can do modulo one prime.
struct WordProducts {
  Modulus modulus;
  LineProduct by_rows{};
  LineProduct by_columns{};
  RowSum add = nullptr;
  RowSum subtract = nullptr;
  RealBlocks blocks{};
  std::vector<Plan> plans{};
};

}  // namespace rpm
