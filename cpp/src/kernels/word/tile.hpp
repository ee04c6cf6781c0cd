// The micro-kernel: a tile of sums held in vector registers.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// Makes a multiplier (offer.hpp) of an instruction. Step has the constants of a multiplier other
// than its tile and its cost; kStepCost, in nanoseconds; and `template <int kPart> static void
// add(Vector& sum, Vector a, Vector b)`, where each lane of a and b holds kGroup operands. With
// kHasScales, a lane of scales follows each lane of a, and add() takes both.
template <class Step, int kTileRows, int kVectors>
struct Tiled : Step {
  static constexpr int kBytes = kVectorBytes;
  using LaneA = typename Step::LaneA;
  using LaneB = typename Step::LaneB;
  using Sum = typename Step::Sum;
  using Vector = typename VectorOf<Sum, kBytes>::Type;
  static constexpr Index kLanes = kBytes / sizeof(Sum);
  static constexpr double kCost = Step::kStepCost / (kLanes * Step::kGroup);
  static constexpr bool kFillsTile = true;
  static constexpr Index kRows = kTileRows;
  static constexpr Index kCols = kVectors * kLanes;
  static_assert(kRows <= Plan::kSpareRows && Step::kGroup * sizeof(LaneB) == sizeof(Sum));

  // Every lane gets the next kGroup operands of a row of a.
  static RPM_INLINE Vector broadcast(const LaneA* a) {
    using Unit = std::conditional_t<Step::kGroup * sizeof(LaneA) >= sizeof(Sum), Sum, LaneA>;
    Unit unit;
    std::memcpy(&unit, a, sizeof unit);
    return reinterpret_cast<Vector>(unit - typename VectorOf<Unit, kBytes>::Type{});
  }

  template <int kPart, int kUsed = kVectors>
  static RPM_INLINE void tile(Index rows, Index cols, Index depth, const LaneA* a, Index a_stride,
                              const LaneB* b, Sum* sums, Index sum_stride) {
    if constexpr (kUsed > 2) {
      if (cols <= (kUsed - 1) * kLanes) {
        return tile<kPart, kUsed - 1>(rows, cols, depth, a, a_stride, b, sums, sum_stride);
      }
    }
    part<kPart, kUsed>(depth, a, a_stride, b, sums, sum_stride);
  }

  // The first kUsed vectors of each row. Not inlined: alone, it gets every register.
  template <int kPart, int kUsed>
  __attribute__((noinline)) static void part(Index depth, const LaneA* a, Index a_stride,
                                             const LaneB* b, Sum* sums, Index sum_stride) {
    Vector total[kRows][kUsed] = {};
    const LaneA* end = a + depth;
    RPM_PRAGMA(GCC unroll 2)
    do {
      Vector right[kUsed];
      RPM_UNROLL
      for (Index v = 0; v < kUsed; ++v) {
        std::memcpy(&right[v], b + v * kLanes * Step::kGroup, kBytes);
      }
      RPM_UNROLL
      for (Index i = 0; i < kRows; ++i) {
        const Vector left = broadcast(a + i * a_stride);
        RPM_UNROLL
        for (Index v = 0; v < kUsed; ++v) {
          if constexpr (Step::kHasScales) {
            Step::add(total[i][v], left, broadcast(a + i * a_stride + Step::kGroup / 2), right[v]);
          } else {
            Step::template add<kPart>(total[i][v], left, right[v]);
          }
        }
      }
      a += Step::kGroup;
      b += Step::kGroup * kCols;
    } while (a < end);
    RPM_UNROLL
    for (Index i = 0; i < kRows; ++i) {
      RPM_UNROLL
      for (Index v = 0; v < kUsed; ++v) {
        *reinterpret_cast<Vector*>(sums + i * sum_stride + v * kLanes) = total[i][v];
      }
    }
  }
};

// The constants of a step that sums whole products.
template <class A, class B, class S>
struct StepOf {
  using LaneA = A;
  using LaneB = B;
  using Sum = S;
  static constexpr int kGroup = sizeof(S) / sizeof(B);  // NOLINT(bugprone-sizeof-expression)
  static constexpr int kPartBits = 0;
  static constexpr bool kHasScales = false;
  // Of either operand: a signed byte beside an unsigned one holds the same residues, centred.
  static constexpr auto kOperandLimit =
      std::is_floating_point_v<A> ? 0x1p31 - 1 : static_cast<double>(std::numeric_limits<A>::max());
};

}  // namespace
}  // namespace rpm
