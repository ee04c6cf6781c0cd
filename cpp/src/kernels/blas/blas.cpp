// The plans whose multiplier is the BLAS. They compete on every CPU.
#define RPM_VECTOR_BYTES 16

#include "kernels/blas/gemm.hpp"
#include "kernels/blas/groups.hpp"
#include "kernels/word/offer.hpp"
#include "kernels/word/tile.hpp"

namespace rpm {
namespace {

// The BLAS packs its operands again, so a tile is large enough to hide that.
template <class Real>
struct Gemm : StepOf<Real, Real, Real> {
  static constexpr const char* kName = sizeof(Real) == 4 ? "sgemm" : "dgemm";
  static constexpr double kCost = sizeof(Real) * tuning::kBlasByteCost;
  static constexpr bool kFillsTile = false;
  static constexpr Index kRows = 192;
  static constexpr Index kCols = 192;

  template <int>
  static void tile(Index rows, Index cols, Index depth, const Real* a, Index a_stride,
                   const Real* b, Real* sums, Index sum_stride) {
    gemm(rows, cols, depth, a, a_stride, b, kCols, sums, sum_stride);
  }
};

void offer_all(WordProducts& products) {
  offer<std::uint8_t, Whole, Gemm<float>>(products);
  offer<std::uint16_t, Whole, Gemm<double>>(products);
  offer<std::uint32_t, Whole, Gemm<double>>(products);
  offer<std::uint32_t, Halves, Gemm<double>>(products);
  offer<std::uint64_t, Karatsuba2, Gemm<double>>(products);
  offer<std::uint64_t, ThreeModuli, Gemm<double>>(products);
  offer<std::uint64_t, Karatsuba3, Gemm<double>>(products);
  offer<std::uint64_t, Toom3, Gemm<double>>(products);
}

}  // namespace

const Group* blas_group() {
  static constexpr Group kGroup{offer_all};
  return &kGroup;
}

}  // namespace rpm
