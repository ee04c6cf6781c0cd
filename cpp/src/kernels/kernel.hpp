// What an instruction set provides. doc/kernels.rst explains the parts, and how to add one.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/plans/bit_kernel.hpp"
#include "kernels/plans/bit_plan.hpp"
#include "kernels/plans/byte_shuffle.hpp"
#include "kernels/plans/digit_kernel.hpp"
#include "kernels/plans/plane_kernel.hpp"
#include "kernels/plans/strip_plan.hpp"
#include "kernels/plans/word_plan.hpp"

namespace rpm {

inline constexpr Index kLargestInterleaved = PlaneModulus::kMaxDegree;

// The code for one width of vectors that is not a plan. It uses no optional instruction.
struct Routines {
  WordProducts (*lines)(const Modulus& modulus);  // all but the plans
  BitKernel bits;
  std::array<PlaneKernel, 2> planes;  // for p = 2 and 3
  DigitKernel digits;
  // Applies shuffles in their order. Null if the instruction set has none.
  void (*shuffle_bytes)(unsigned char* to, const unsigned char* from, const ByteShuffle* shuffles,
                        Index count);
  // Between consecutive entries of rows.rows bytes, at most kLargestInterleaved, and a window of
  // bytes whose row i has byte i of each.
  void (*deal_bytes)(Window rows, unsigned char* entries);
  void (*collect_bytes)(Window rows, unsigned char* entries);
};

// The plans that need one group of instructions, and no other.
struct Group {
  void (*offer)(WordProducts& products) = nullptr;  // adds those that serve the prime
  const BitPlan* bits = nullptr;
  const StripPlan* strips = nullptr;
  const BitPlan* trits = nullptr;
};

// A kernel is the routines of one width, and the groups whose plans compete in it.
struct Kernel {
  const char* name;
  const Routines* routines;
  std::vector<const Group*> groups;

  [[nodiscard]] WordProducts word_products(const Modulus& modulus) const;
};

// The kernels that this CPU can run, best first, and the position of the one in use.
inline constexpr std::size_t kMostKernels = 8;
const std::vector<Kernel>& usable_kernels();
std::size_t kernel_in_use();
inline const Kernel& current_kernel() { return usable_kernels()[kernel_in_use()]; }

}  // namespace rpm
