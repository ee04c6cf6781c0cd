// The product on strips by GFNI: one instruction takes eight rows, where a shuffle takes four.
#pragma once

#include "kernels/gf2/strip_product.hpp"
#include "kernels/x86/affine.hpp"

namespace rpm {
namespace {

struct AffineStep {
  using Vector = StripVectors::Vector;
  static constexpr Index kPickBits = 8;

  // The matrix of eight rows, for each byte of one word.
  struct alignas(64) Tables {
    std::array<std::uint64_t, 8> matrices;
  };

  static void tabulate(void* memory, Index stride, const std::uint64_t* const* rows, Index first,
                       Index depth) {
    for (auto* to = static_cast<Tables*>(memory); depth > 0; --depth, ++to, rows += 8) {
      for (Index w = 0; w < StripPlan::kTabulatedWords; ++w) {
        __builtin_prefetch(rows[w % 8] + first + 16, 0, 2);
        to[w * stride] =
            bits_as<Tables>(Affine::matrices_of([&](Index k) { return rows[k][first + w]; }));
      }
    }
  }

  static RPM_INLINE Vector table(const Tables& tables, Index j) {
    return bits_as<Vector>(Affine::Vector{} + tables.matrices[j]);
  }
  static RPM_INLINE Vector product(const Vector& table, const Vector& picks) {
    return bits_as<Vector>(
        Affine::affine(bits_as<Affine::Vector>(picks), bits_as<Affine::Vector>(table)));
  }
};

Record affine_strips_record;
constexpr StripPlan kStripsByAffine =
    strip_plan<AffineStep>("vgf2p8affineqb", tuning::kAffineCost, &affine_strips_record);

}  // namespace
}  // namespace rpm
