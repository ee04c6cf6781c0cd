// Products modulo a big prime, as products modulo many word-size primes.
#pragma once

#include <vector>

#include "fields/big_prime/montgomery.hpp"
#include "fields/plane_product.hpp"
#include "storage/modulus.hpp"

namespace rpm {

// The product is computed over the integers, modulo numbers Q_t whose product M is more than four
// times its entries. With M_t = M / Q_t and y_t = x / M_t modulo Q_t, such an entry x is
//
//   sum of y_t M_t  -  M * round(sum of y_t / Q_t),
//
// which can be evaluated modulo p. Each Q_t is the product of two primes, each with its own plane:
// that halves the work on limbs.
class ResidueProduct final : public PlaneProduct {
 public:
  // The longest p for which the bounds hold.
  static constexpr Index kMaxLimbs = 64;
  // The depth of one product over the integers.
  static constexpr Index kMaxDepth = 1024;

  // Both outlive this object.
  ResidueProduct(const ByteField& field, const Montgomery& arithmetic);

 private:
  struct Pair {
    Modulus first;
    Modulus second;
    Modulus both;
  };

  void split(Window planes, Window row, bool left) const override;
  void merge(Window row, Window planes) const override;
  template <int N>
  void split_limbs(Window planes, Window row, const Limb* weights) const;
  template <int N>
  void merge_limbs(Window row, Window planes) const;
  [[nodiscard]] Index pairs() const { return static_cast<Index>(pairs_.size()); }

  const Montgomery& arithmetic_;
  std::vector<Pair> pairs_;
  // What limb i counts for modulo Q_t = q q', times the 2^64 that its reduction divides by. In the
  // left factor it is also divided by M_t (q + q'), so that if the planes of the product are y and
  // y', then y_t = y q' + y' q.
  std::vector<Limb> left_weights_;
  std::vector<Limb> right_weights_;
  // For each i, limb i of -2^64 M_t for each t, and then of 2^64 M, all modulo p.
  std::vector<Limb> cofactors_;
};

}  // namespace rpm
