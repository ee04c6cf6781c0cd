// Scalar arithmetic modulo a prime below 2^64. Only sub(), mul() and inverse() serve the prime 2.
#pragma once

#include <flint/flint.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>
#if __has_include(<flint/nmod.h>)
#include <flint/nmod.h>
#endif

#include <algorithm>
#include <cstdint>

namespace rpm {

__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

inline std::uint64_t high_product(std::uint64_t a, std::uint64_t b) {
  return static_cast<std::uint64_t>(Uint128{a} * b >> 64);
}

inline int bit_length(std::uint64_t x) { return x == 0 ? 0 : 64 - __builtin_clzll(x); }

// 1 / x modulo 2^64, for an odd x.
inline std::uint64_t inverse_modulo_word(std::uint64_t x) {
  std::uint64_t inverse = x;
  for (int bits = 3; bits < 64; bits *= 2) {  // Newton's iteration; x * x = 1 modulo 8
    inverse *= 2 - x * inverse;
  }
  return inverse;
}

// Small numbers are tried by division, since FLINT would build a table in each thread that asks and
// never free it.
inline bool is_prime(std::uint64_t n) {
  constexpr std::uint64_t kTabulated = 1 << 20;
  if (n >= kTabulated) {
    return n_is_prime(n) != 0;
  }
  std::uint32_t divisor = 2;
  while (divisor * divisor <= n && n % divisor != 0) {
    ++divisor;
  }
  return n >= 2 && divisor * divisor > n;
}

// The largest prime below n, which is at least 3.
inline std::uint64_t previous_prime(std::uint64_t n) {
  do {
    --n;
  } while (!is_prime(n));
  return n;
}

struct Modulus {
  std::uint64_t p;
  std::uint64_t reciprocal;        // floor(2^64 / p)
  std::uint64_t word_inverse;      // 1 / p modulo 2^64
  std::uint64_t radix;             // 2^64 modulo p
  std::uint16_t short_reciprocal;  // floor(2^16 / p)
  double real_inverse;
  nmod_t flint{};

  explicit Modulus(std::uint64_t prime)
      : p(prime),
        reciprocal(UINT64_MAX / prime),  // NOLINT(clang-analyzer-core.DivideZero): it is prime
        word_inverse(inverse_modulo_word(prime)),
        radix((0 - prime) % prime),
        short_reciprocal(reciprocal >> 48),
        real_inverse(1 / static_cast<double>(prime)) {
    nmod_init(&flint, p);
  }

  [[nodiscard]] std::uint64_t sub(std::uint64_t a, std::uint64_t b) const {
    return a - b + (p & (0 - static_cast<std::uint64_t>(a < b)));  // a branch would be a coin toss
  }
  [[nodiscard]] std::uint64_t mul(std::uint64_t a, std::uint64_t b) const {
    return nmod_mul(a, b, flint);
  }
  // For `a` prime to p. It is the binary algorithm, which has no division and no branch to
  // mispredict, and so takes a third of the time of FLINT's.
  [[nodiscard]] std::uint64_t inverse(std::uint64_t a) const {
    if (p == 2) {
      return 1;
    }
    // Always u s + v r = p. Modulo p, a s = v 2^k and a r = -u 2^k, or both are negated.
    int k = __builtin_ctzll(a);
    std::uint64_t u = p;
    std::uint64_t v = a >> k;
    std::uint64_t r = 0;
    std::uint64_t s = 1;
    std::uint64_t negated = 0;
    while (u != v) {
      const int zeros = __builtin_ctzll(u - v);
      const std::uint64_t swaps = 0 - static_cast<std::uint64_t>(u < v);
      const std::uint64_t difference = ((u - v) ^ swaps) - swaps;
      const std::uint64_t sum = r + s;
      v = std::min(u, v);
      u = difference >> zeros;
      s = (s ^ ((r ^ s) & swaps)) << zeros;
      r = sum;
      negated ^= swaps;
      k += zeros;
    }
    const std::uint64_t x = negated != 0 ? r : s;
    return k <= 64 ? unscale(Uint128{x} << (64 - k))
                   : unscale(Uint128{unscale(Uint128{x})} << (128 - k));
  }

  // x modulo p, for p < 2^63: the estimated quotient is at most 1 short.
  [[nodiscard]] std::uint64_t reduce(std::uint64_t x) const {
    const std::uint64_t r = x - high_product(x, reciprocal) * p;
    return r >= p ? r - p : r;
  }

  // x / 2^64 modulo p (Montgomery), for |x| < p * 2^64.
  [[nodiscard]] std::uint64_t unscale(Uint128 x) const {
    return unscale(static_cast<std::uint64_t>(x >> 64), static_cast<std::uint64_t>(x));
  }
  [[nodiscard]] std::uint64_t unscale(Int128 x) const {
    const auto high = static_cast<std::int64_t>(x >> 64);
    return unscale(high + (p & high >> 63), static_cast<std::uint64_t>(x));
  }

 private:
  [[nodiscard]] std::uint64_t unscale(std::uint64_t high, std::uint64_t low) const {
    return sub(high, high_product(low * word_inverse, p));
  }
};

}  // namespace rpm
