// The product on strips by Four Russians. All the rows in a vector look up their sums in one table,
// which is in a register.
#pragma once

#include "kernels/gf2/strip_product.hpp"

namespace rpm {
namespace {

class ShuffleStep : StripVectors {
 public:
  static constexpr Index kPickBits = 4;

  // The 16 sums of four rows, for each byte of one word.
  struct alignas(64) Tables {
    std::array<std::array<std::uint8_t, 16>, 8> sums;
  };

  static void tabulate(void* memory, Index stride, const std::uint64_t* const* rows, Index first,
                       Index depth) {
    for (auto* to = static_cast<Tables*>(memory); depth > 0; --depth, ++to, rows += 4) {
      for (Index j = 0; j < 8 * StripPlan::kTabulatedWords; j += kVectorBytes) {
        Square x;
        x[0] = Vector{};
        RPM_UNROLL
        for (Index i = 0; i < 4; ++i) {
          const auto* const from = reinterpret_cast<const std::uint8_t*>(rows[i] + first) + j;
          __builtin_prefetch(from + 128, 0, 2);
          const Vector row = dealt(load<kVectorBytes>(from));
          const Index known = 1 << i;
          RPM_UNROLL
          for (Index sum = 0; sum < known; ++sum) {
            x[known + sum] = x[sum] ^ row;
          }
        }
        transpose(x);
        RPM_UNROLL
        for (Index t = 0; t < 16; ++t) {
          const Index column = j + t * kParts;
          std::memcpy(&to[column / 8 * stride].sums[column % 8], &x[t], kVectorBytes);
        }
      }
    }
  }

  static RPM_INLINE Vector table(const Tables& tables, Index j) {
    return Instructions::repeated(tables.sums[j].data());
  }
  static RPM_INLINE Vector product(const Vector& table, const Vector& picks) {
    return lookup(table, picks);
  }

 private:
  // Byte t * kParts + q goes to byte t of part q.
  static RPM_INLINE Vector dealt(const Vector& x) {
#if RPM_VECTOR_BYTES == 16
    return x;
#else
    Vector bytes{};
    Lanes<std::uint32_t> order{};
    RPM_PRAGMA(GCC unroll 64)
    for (Index t = 0; t < kVectorBytes; ++t) {
      bytes[t] = t % (16 / kParts) * kParts + t % 16 / (16 / kParts);
    }
    RPM_UNROLL
    for (Index t = 0; t < kVectorBytes / 4; ++t) {
      constexpr Index kRun = 4 / kParts;
      order[t] = t % 4 / kRun * 4 + t / 4 * kRun + t % kRun;
    }
    return Instructions::permute_words(lookup(x, bytes), order);
#endif
  }
};

Record shuffled_strips_record;
constexpr StripPlan kStripsByShuffles =
    strip_plan<ShuffleStep>("byte shuffles", tuning::kStripShuffleCost, &shuffled_strips_record);

}  // namespace
}  // namespace rpm
