// What an instruction set provides. doc/kernels.rst explains the parts, and how to add one.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "storage/modulus.hpp"
#include "storage/triangle.hpp"

namespace rpm {

// An operand rewritten for a micro-kernel: one plane for each combination of limbs. In a plane, a
// is row-major, and b is a sequence of panels as wide as a tile. Distances are in bytes.
struct Packed {
  unsigned char* data;
  Index plane;
  Index stride;  // from one row of a, or one panel of b, to the next
};

// What this process has learnt of one plan on this CPU, over all the primes that it serves.
struct Record {
  std::atomic<int> checked_bits{0};  // it gave the right product modulo a prime of this length
  std::atomic<bool> broken{false};   // it gave a wrong one, and is never used again
  std::atomic<bool> timed{false};
  std::atomic<double> slowness{1};  // its measured time over the time that its costs predict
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
  // A plan with a loop nest of its own has this in place of those three: c -= a * b.
  void (*whole)(Window c, Window a, Window b) = nullptr;
};

// c -= a * b without packing, one row or one column of c at a time. At depth 1, b may be c.
struct LineProduct {
  void (*run)(const Modulus& modulus, Window c, Window a, Window b) = nullptr;
  double term_cost = 0;
  double reduce_cost = 0;
};

// to = x + y or x - y, on `count` residues. `to` may be either of them.
using RowSum = void (*)(std::uint64_t p, void* to, const void* x, const void* y, Index count);

// Work on small blocks, in a floating-point copy that has `entry_bytes` an entry. Null if p > 2^32.
struct RealBlocks {
  // Field::eliminate_in_place(), on at most kMostRows rows.
  static constexpr Index kMostRows = 256;
  Index (*eliminate)(const Modulus& modulus, Window x, Index* pivot_rows, Index* pivot_cols,
                     Window inverses) = nullptr;
  // Field::solve_in_place(), for a triangle of at most `most_unknowns` rows.
  void (*solve)(const Modulus& modulus, Window b, const Triangle& t, Side side) = nullptr;
  Index most_unknowns = 0;
  Index entry_bytes = 0;
};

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

// Squares of 64 x 64 bits side by side: word w of line i belongs to square w.
struct alignas(64) BitSquares {
  static constexpr Index kCount = 8;
  std::array<std::array<std::uint64_t, kCount>, 64> lines;
};

// One way to multiply over GF(2).
struct BitPlan {
  static constexpr Index kMostWords = 16;
  static constexpr Index kWordUnit = 4;
  static constexpr Index kRowUnit = 32;
  // sums (rows x words) = a (rows x depth words) * b (64 * depth rows x words), in whole units of
  // rows and of words. Word w of row i of a is a[w * rows + i].
  using Multiply = void (*)(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b,
                            Index rows, Index depth, Index words);

  const char* name;
  Multiply multiply;
  double term_cost;
  Record* record;
};

// Field::eliminate_in_place() at any size, less the inverses.
using EliminateInPlace = Index (*)(Window x, Index* pivot_rows, Index* pivot_cols);

// Eight columns over GF(2) of a band of rows: a byte from each. The lanes of a vector are then
// different rows, which one instruction multiplies by the same few rows of a right factor.
struct alignas(64) BitStrip {
  static constexpr Index kRows = 128;
  std::array<std::uint8_t, kRows> bytes;
};

// Adds (from >> shift & mask) << place, of each byte of one strip, to another. Place 0 overwrites
// it.
struct StripMove {
  Index from, to;
  std::uint32_t shift, mask, place;  // the mask is repeated in each byte
};

// All null if the instruction set has no StripPlan.
struct StripLayout {
  // Between a band of rows of `count` bytes, a multiple of 16, and that many strips.
  void (*from_rows)(BitStrip* to, const unsigned char* rows, Index count);
  void (*to_rows)(unsigned char* rows, Index count, const BitStrip* from);
  void (*move_bits)(BitStrip* to, const BitStrip* from, const StripMove* moves, Index count);
};

// One way to multiply strips. The left factor comes as *picks*: strips that use the low pick_bits
// bits of each byte. The right factor has a table for each pick and each of its words.
struct StripPlan {
  static constexpr Index kTabulatedWords = 8;

  const char* name;
  Index pick_bits;  // 4 or 8
  Index table_bytes;
  // Fills table w * stride + k, for k < depth, from word first + w of the rows of pick k. It takes
  // kTabulatedWords values of w.
  void (*tabulate)(void* tables, Index stride, const std::uint64_t* const* rows, Index first,
                   Index depth);
  // Adds to word w of c, which is eight strips, what picks[k] selects in table w * stride + k, for
  // each k < depths[w].
  void (*multiply)(BitStrip* c, const BitStrip* picks, const void* tables, Index stride,
                   const Index* depths, Index words);
  double term_cost;
  Record* record;

  // The depth that covers that many rows. Depths are even.
  [[nodiscard]] Index depth_of(Index rows) const {
    return pick_bits == 4 ? (rows + 7) / 8 * 2 : (rows + 15) / 16 * 2;
  }
};

// The rest of what an instruction set does on bits.
struct BitKernel {
  // Transposes each of the BitSquares. Lines are that many bytes apart, and may be the same.
  void (*transpose)(void* to, Index to_stride, const void* from, Index from_stride);
  EliminateInPlace eliminate_few;    // over GF(2), for rows too few to repay tables
  EliminateInPlace eliminate_bits;   // over GF(2)
  EliminateInPlace eliminate_trits;  // over GF(3)
  // b <- t^-1 * b over GF(2). It takes 256 bytes of tables for each row.
  void (*substitute)(Window b, const Triangle& t);
  StripLayout strips;
};

// Exact products of integers of at most 2^22 in size, which are the digits of p-adic lifting. They
// are summed in doubles: kDeepest terms of 2^44 make 2^52.
struct DigitKernel {
  static constexpr Index kLargestDigit = Index{1} << 22;
  static constexpr Index kDeepest = 256;
  static constexpr Index kPanel = 32;
  // c (rows x kPanel) -= a (rows x depth) * b (depth x kPanel, contiguous), at any depth.
  void (*submul)(std::int64_t* c, Index c_stride, const double* a, const float* b, Index rows,
                 Index depth);
};

// Writes 16 bytes at `to`, of which byte j is byte picks[j] of the 16 at `from`.
struct ByteShuffle {
  std::array<std::uint8_t, 16> picks;
  Index to, from;
};

// The code for one width of vectors that is not a plan. It uses no optional instruction.
struct Routines {
  WordProducts (*lines)(const Modulus& modulus);  // all but the plans
  BitKernel bits;
  DigitKernel digits;
  // Applies shuffles in their order. Null if the instruction set has none.
  void (*shuffle_bytes)(unsigned char* to, const unsigned char* from, const ByteShuffle* shuffles,
                        Index count);
};

// The plans that need one group of instructions, and no other.
struct Group {
  void (*offer)(WordProducts& products) = nullptr;  // adds those that serve the prime
  const BitPlan* bits = nullptr;
  const StripPlan* strips = nullptr;
};

// A kernel is the routines of one width, and the groups whose plans compete in it.
struct Kernel {
  const char* name;
  const Routines* routines;
  std::vector<const Group*> groups;

  [[nodiscard]] WordProducts word_products(const Modulus& modulus) const;
};

// Each is null on a CPU that lacks its instructions.
const Routines* plain_routines();
const Routines* avx2_routines();
const Routines* avx512_routines();
const Routines* neon_routines();
const Group* blas_group();
const Group* plain_group();
const Group* avx2_group();
const Group* avx_vnni_group();
const Group* avx_gfni_group();
const Group* avx512_group();
const Group* avx512_vnni_group();
const Group* avx512_ifma_group();
const Group* avx512_gfni_group();
const Group* neon_group();
const Group* neon_dot_group();

// The kernels that this CPU can run, best first, and the position of the one in use.
inline constexpr std::size_t kMostKernels = 5;
const std::vector<Kernel>& usable_kernels();
std::size_t kernel_in_use();
inline const Kernel& current_kernel() { return usable_kernels()[kernel_in_use()]; }

}  // namespace rpm
