// Products modulo a big prime, as products modulo many word-size primes.
#pragma once

#include <cstdint>
#include <vector>

#include "fields/big_prime_montgomery.hpp"
#include "fields/field.hpp"

namespace rpm {

// The product is computed over the integers, modulo primes q_t whose product M is more than four
// times its entries. With M_t = M / q_t and y_t = x / M_t modulo q_t, such an entry x is
//
//   sum of y_t M_t  -  M * round(sum of y_t / q_t),
//
// which can be evaluated modulo p.
class ResidueProduct {
 public:
  // The longest p for which the bounds hold.
  static constexpr Index kMaxLimbs = 64;
  // The depth of one product over the integers.
  static constexpr Index kMaxDepth = 1024;

  // `arithmetic` outlives this object.
  explicit ResidueProduct(const Montgomery& arithmetic);

  // Whether it beats sums of products of limbs at that shape.
  [[nodiscard]] bool pays(Index rows, Index depth, Index cols) const;

  // c <- c - a * b.
  void submul(Block c, Block a, Block b) const;

 private:
  struct Prime {
    FieldPtr field;
    Limb value;
    Limb reciprocal;  // 2^64 / q
    Limb fold;        // 2^56 modulo q
    double inverse;   // 1 / q
  };
  class Planes;

  // `weights` has, for each prime, what each limb of an entry counts for.
  template <int N>
  void split(const Planes& to, Block from, const std::vector<Limb>& weights) const;
  template <int N>
  void subtract_opposite(Block c, const Planes& opposite) const;
  [[nodiscard]] Index count() const { return static_cast<Index>(primes_.size()); }

  const Montgomery& arithmetic_;
  std::vector<Prime> primes_;
  std::vector<Limb> left_weights_;   // 2^(64 i) / M_t modulo q_t
  std::vector<Limb> right_weights_;  // 2^(64 i) modulo q_t
  std::vector<Limb> cofactors_;      // -M_t R for each t, then M R, modulo p
};

}  // namespace rpm
