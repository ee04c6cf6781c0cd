// Integers in two's complement, of `width` limbs, and their arithmetic modulo 2^(64 width).
#pragma once

#include <gmp.h>

#include <algorithm>
#include <array>
#include <utility>

#include "rpm/runtime.hpp"
#include "storage/modulus.hpp"
#include "tuning/rational.hpp"

namespace rpm {

using Limb = mp_limb_t;

// What every limb beyond the last would be.
inline Limb sign_limb(const Limb* x, Index width) { return 0 - (x[width - 1] >> 63); }

inline void extend(Limb* to, Index width, const Limb* from, Index from_width) {
  const Limb sign = sign_limb(from, from_width);
  for (Index t = 0; t < width; ++t) {
    to[t] = t < from_width ? from[t] : sign;
  }
}

// The least b with -2^b <= x < 2^b.
inline Index length_of(const Limb* x, Index width) {
  const Limb sign = sign_limb(x, width);
  while (width > 0 && x[width - 1] == sign) {
    --width;
  }
  return width == 0 ? 0 : 64 * width - __builtin_clzll(x[width - 1] ^ sign);
}

// to <- floor(x / 2^bits), for bits < 64 width. x must have room for 2 width limbs.
template <class Width>
inline void shift_down(Limb* to, Limb* x, Width width, Index bits) {
  const Limb sign = sign_limb(x, width);
  const Index limbs = bits >> 6;
  x[width] = sign;
  for (Index t = 1; t <= limbs; ++t) {
    x[width + t] = sign;
  }
  for (Index t = 0; t < width; ++t) {
    to[t] = x[t + limbs] >> (bits & 63) | x[t + limbs + 1] << 1 << (~bits & 63);
  }
}

template <std::size_t kTerms>
using Factors = std::array<const Limb*, kTerms>;

// to <- x[0] y[0] + x[1] y[1] + ..., a column of the long multiplication at a time. The overflow
// bound: a column has kTerms * width products below 2^128, and its sum has 192 bits.
template <std::size_t kTerms, class Width>
inline void low_products_by_columns(Limb* __restrict to, Factors<kTerms> x, Factors<kTerms> y,
                                    Width width) {
  Limb low = 0;
  Limb high = 0;
  for (Index t = 0; t + 1 < width; ++t) {
    Limb top = 0;
    for (Index s = 0; s <= t; ++s) {
      for (std::size_t k = 0; k < kTerms; ++k) {
        const Uint128 product = Uint128{x[k][s]} * y[k][t - s];
        add_sssaaaaaa(top, high, low, top, high, low, 0, static_cast<Limb>(product >> 64),
                      static_cast<Limb>(product));
      }
    }
    to[t] = std::exchange(low, std::exchange(high, top));
  }
  for (Index s = 0; s < width; ++s) {
    for (std::size_t k = 0; k < kTerms; ++k) {
      low += x[k][s] * y[k][width - 1 - s];
    }
  }
  to[width - 1] = low;
}

// The same at any width, with 2 width limbs to spare. GMP has no public product that stops halfway,
// so it multiplies the low halves, and the two cross terms recur.
template <std::size_t kTerms>
void low_products(Limb* to, Factors<kTerms> x, Factors<kTerms> y, Index width, Limb* spare) {
  if (width <= tuning::kMostLimbsByColumns) {
    return low_products_by_columns<kTerms>(to, x, y, width);
  }
  const Index half = (width + 1) / 2;
  const Index rest = width - half;
  Factors<kTerms> x_high;
  Factors<kTerms> y_high;
  for (std::size_t k = 0; k < kTerms; ++k) {
    mpn_mul_n(spare, x[k], y[k], half);
    k == 0 ? mpn_copyi(to, spare, width) : void(mpn_add_n(to, to, spare, width));
    x_high[k] = x[k] + half;
    y_high[k] = y[k] + half;
  }
  low_products<kTerms>(spare, x_high, y, rest, spare + rest);
  mpn_add_n(to + half, to + half, spare, rest);
  low_products<kTerms>(spare, x, y_high, rest, spare + rest);
  mpn_add_n(to + half, to + half, spare, rest);
}

// to <- 1 / x for an odd x, with 4 width limbs to spare. If x to = 1 + e B, where B is the modulus
// so far, Newton's iteration gives to - e to B.
inline void invert_odd(Limb* to, const Limb* x, Index width, Limb* spare) {
  if (width == 1) {
    *to = inverse_modulo_word(*x);
    return;
  }
  const Index known = (width + 1) / 2;
  const Index more = width - known;
  invert_odd(to, x, known, spare);
  std::fill_n(to + known, more, 0);
  low_products<1>(spare, {x}, {to}, width, spare + width);
  low_products<1>(spare + width, {spare + known}, {to}, more, spare + 2 * width);
  mpn_neg(to + known, spare + width, more);
}

}  // namespace rpm
