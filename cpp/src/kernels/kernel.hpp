// What an instruction set provides, and the list of those there are.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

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
  int limb_bits = 0;
  Index max_depth = 0;  // the most terms that a sum takes without overflow; a multiple of `group`
  // For 64-bit residues: what each sum counts for, times 2^64, as a centred residue.
  std::array<std::int64_t, kMostSums> weights{};

  Index tile_rows = 0;
  Index tile_cols = 0;
  Index group = 0;  // depth that one instruction takes
  Index word_bytes = 0;
  Index a_planes = 0;
  Index b_planes = 0;
  Index a_bytes = 0;    // of an entry in one plane
  Index b_bytes = 0;    // likewise
  Index sum_bytes = 0;  // of all the sums of one entry, and their residue

  // Nanoseconds a multiply-add, an entry packed and an entry reduced.
  double term_cost = 0;
  double pack_cost = 0;
  double reduce_cost = 0;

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
  std::vector<Plan> plans{};
};

// Squares of 64 x 64 bits side by side: word w of line i belongs to square w.
struct alignas(64) BitSquares {
  static constexpr Index kCount = 8;
  std::array<std::array<std::uint64_t, kCount>, 64> lines;
};

// What one instruction set can do over GF(2).
struct BitKernel {
  static constexpr Index kMostWords = 16;
  static constexpr Index kWordUnit = 4;
  static constexpr Index kRowUnit = 32;
  // sums (rows x words) = a (rows x depth words) * b (64 * depth rows x words), in whole units of
  // rows and of words. Word w of row i of a is a[w * rows + i].
  void (*multiply)(std::uint64_t* sums, const std::uint64_t* a, const std::uint64_t* b, Index rows,
                   Index depth, Index words);
  void (*transpose)(BitSquares& squares);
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

struct Kernel {
  const char* name;
  WordProducts (*word_products)(const Modulus& modulus);
  BitKernel bits;
  DigitKernel digits;
};

// Each is null on a CPU that cannot run it.
const Kernel* avx512_kernel();
const Kernel* avx2_kernel();
const Kernel* blas_kernel();

// Those that this CPU can run, best first, and the position of the one in use.
const std::vector<const Kernel*>& usable_kernels();
std::size_t kernel_in_use();

}  // namespace rpm
