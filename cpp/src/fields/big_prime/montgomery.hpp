// Sums of products modulo a prime of several limbs, reduced once.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "rpm/runtime.hpp"
#include "storage/modulus.hpp"

namespace rpm {

using Limb = mp_limb_t;
static_assert(GMP_NUMB_BITS == 64 && sizeof(Limb) == 8, "entries are made of 64-bit limbs");

// p has n limbs, and R is 2^(64 (n + 1)). Fewer than 2^64 products of residues add up to less than
// p R, which fits 2n + 1 limbs and is what Montgomery's reduction takes. As the reduction divides
// by R, one factor of each product is multiplied by R beforehand.
//
// Where a function has a parameter N, it is n if the caller knows it at compile time, else 0.
class Montgomery {
 public:
  explicit Montgomery(std::vector<Limb> p)
      : p_(std::move(p)), opposite_inverse_(-Modulus(p_[0]).word_inverse), r_squared_(p_.size()) {
    std::vector<Limb> power(2 * p_.size() + 3);
    power.back() = 1;
    std::vector<Limb> quotient(power.size());
    mpn_tdiv_qr(quotient.data(), r_squared_.data(), 0, power.data(), 2 * limbs() + 3, prime(),
                limbs());
  }

  template <int N = 0>
  [[nodiscard]] Index limbs() const {
    return N != 0 ? N : static_cast<Index>(p_.size());
  }
  [[nodiscard]] const Limb* prime() const { return p_.data(); }
  // The limbs that `work` points to.
  [[nodiscard]] Index work_limbs() const { return 4 * limbs() + 2; }
  // Nanoseconds for one product of residues.
  [[nodiscard]] double product_cost() const { return 0.6 * static_cast<double>(limbs() * limbs()); }

  // to <- x * R. The two may be the same.
  template <int N = 0>
  void times_r(Limb* to, const Limb* x, Limb* work) const {
    dot<N>(to, x, r_squared_.data(), 0, 1, work);
  }

  // to <- (x_0 y_0 + ... + x_(count-1) y_(count-1)) / R. The x are contiguous, and the y are `step`
  // limbs apart. `to` may be one of them.
  template <int N = 0>
  void dot(Limb* to, const Limb* x, const Limb* y, Index step, Index count, Limb* work) const {
    const Index n = limbs<N>();
    if constexpr (N == 0) {
      Limb* const product = work + 2 * n + 2;
      std::fill_n(work, 2 * n + 1, 0);
      for (Index l = 0; l < count; ++l) {
        mpn_mul_n(product, x + l * n, y + l * step, n);
        work[2 * n] += mpn_add_n(work, work, product, 2 * n);
      }
    } else {
      Column column;
#pragma GCC unroll 16
      for (int s = 0; s < 2 * N - 1; ++s) {
        for (Index l = 0; l < count; ++l) {
#pragma GCC unroll 8
          for (int i = 0; i < N; ++i) {
            if (i <= s && s - i < N) column.add(x[l * N + i], y[l * step + s - i]);
          }
        }
        work[s] = column.shift();
      }
      work[2 * n - 1] = column.shift();
      work[2 * n] = column.shift();
    }
    reduce<N>(to, work, n + 1);
  }

  // to <- sum / 2^(64 steps), for a sum below p 2^(64 steps). Its n + steps limbs are overwritten.
  template <int N = 0>
  [[gnu::always_inline]] void reduce(Limb* to, Limb* sum, Index steps) const {
    const Index n = limbs<N>();
    Limb overflow = 0;
    for (Index i = 0; i < steps; ++i) {
      const Limb carry = add_multiple_of_p<N>(sum + i, sum[i] * opposite_inverse_);
      overflow = add(sum[i + n], overflow);
      overflow += add(sum[i + n], carry);
    }
    // What is left is below 2p.
    const Limb borrow = difference<N>(to, sum + steps, prime());
    add_p_if<N>(to, borrow - overflow);
  }

  // x <- x - y.
  template <int N = 0>
  void subtract(Limb* x, const Limb* y) const {
    add_p_if<N>(x, difference<N>(x, x, y));
  }

 private:
  // A sum of products of limbs, in three limbs.
  struct Column {
    Uint128 low = 0;
    Limb high = 0;

    void add(Limb x, Limb y) {
      const Uint128 product = Uint128{x} * y;
      low += product;
      high += static_cast<Limb>(low < product);
    }
    // Removes the lowest limb.
    Limb shift() {
      const auto limb = static_cast<Limb>(low);
      low = (low >> 64) | (Uint128{high} << 64);
      high = 0;
      return limb;
    }
  };

  // x <- x + y, and the carry. Compilers make less of the same sum in 128 bits.
  static Limb add(Limb& x, Limb y) {
    x += y;
    return static_cast<Limb>(x < y);
  }

  // GMP's loops, which are written out for short numbers, where calling them is most of their cost.
  template <int N>
  Limb add_multiple_of_p(Limb* x, Limb factor) const {
    if constexpr (N == 0) return mpn_addmul_1(x, prime(), limbs(), factor);
    Limb carry = 0;
    for (int i = 0; i < N; ++i) {
      const Uint128 product = Uint128{p_[i]} * factor;
      const Limb high = static_cast<Limb>(product >> 64) + add(x[i], static_cast<Limb>(product));
      carry = high + add(x[i], carry);
    }
    return carry;
  }

  template <int N>
  Limb difference(Limb* to, const Limb* x, const Limb* y) const {
    if constexpr (N == 0) return mpn_sub_n(to, x, y, limbs());
    Limb borrow = 0;
    for (int i = 0; i < N; ++i) {
      const Limb value = x[i] - y[i];
      const Limb next = static_cast<Limb>(x[i] < y[i]) + static_cast<Limb>(value < borrow);
      to[i] = value - borrow;
      borrow = next;
    }
    return borrow;
  }

  // `condition` is 0 or 1.
  template <int N>
  void add_p_if(Limb* x, Limb condition) const {
    if constexpr (N == 0) mpn_cnd_add_n(condition, x, x, prime(), limbs());
    Limb carry = 0;
    for (int i = 0; i < N; ++i) {
      carry = add(x[i], carry);
      carry += add(x[i], p_[i] & -condition);
    }
  }

  std::vector<Limb> p_;
  Limb opposite_inverse_;  // -1 / p modulo 2^64
  std::vector<Limb> r_squared_;
};

// Calls body(std::integral_constant<int, N>()), with N = n for the usual sizes and 0 for the rest.
template <class Body>
void with_limbs(Index n, const Body& body) {
  switch (n) {
    case 2:
      return body(std::integral_constant<int, 2>());
    case 3:
      return body(std::integral_constant<int, 3>());
    case 4:
      return body(std::integral_constant<int, 4>());
    case 6:
      return body(std::integral_constant<int, 6>());
    default:
      return body(std::integral_constant<int, 0>());
  }
}

}  // namespace rpm
