// Products over GF(p^k), p odd, as 2k - 1 products over a prime field instead of k^2.
#pragma once

#include <cstdint>
#include <vector>

#include "fields/plane_product.hpp"

namespace rpm {

// Plane t holds the values of the entries, as polynomials, at the point t. If GF(p) has too few
// points, it holds a form of product/formula.hpp, or at a high degree the polynomials are
// multiplied over the integers, modulo a prime q that exceeds every coefficient of the result:
// depth * k * (p - 1)^2 < q. Evaluation, interpolation and the reduction by the field's modulus are
// themselves products, by fixed matrices.
class EvaluationProduct final : public PlaneProduct {
 public:
  // Beyond it, those matrices take too long to make.
  static constexpr Index kMaxDegree = 512;

  // `field` outlives this object.
  EvaluationProduct(const ByteField& field, const FieldPtr& base,
                    const std::vector<std::uint64_t>& modulus);

  [[nodiscard]] Index max_depth() const { return max_depth_; }

 private:
  void split(Window planes, Window row, bool left) const override;
  void merge(Window row, Window planes) const override;
  // Also sets the costs.
  void set_planes(Index count);
  // Row i of `coefficients` becomes those of x^i in a one-row window, or the other way round.
  void unfold(Window coefficients, Window row, bool back) const;

  FieldPtr base_;
  FieldPtr values_;  // GF(q), or GF(p) itself
  Index degree_;
  Matrix evaluation_;     // coefficients to values
  Matrix interpolation_;  // values to the coefficients of a product
  Matrix reduction_;      // those to k coefficients; if q = p, the opposite values to them at once
};

}  // namespace rpm
