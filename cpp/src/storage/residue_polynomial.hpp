// Polynomials over GF(p), as FLINT holds them.
#pragma once

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <cmath>
#include <cstdint>
#include <vector>

#include "rpm/runtime.hpp"

namespace rpm {

// Of a polynomial, constant term first.
using Coefficients = std::vector<std::uint64_t>;

class Polynomial {
 public:
  Polynomial(std::uint64_t p, const Coefficients& coefficients) {
    nmod_poly_init2(value_, p, static_cast<slong>(coefficients.size()));
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      nmod_poly_set_coeff_ui(value_, static_cast<slong>(i), coefficients[i]);
    }
  }
  ~Polynomial() { nmod_poly_clear(value_); }
  Polynomial(const Polynomial&) = delete;
  Polynomial& operator=(const Polynomial&) = delete;

  [[nodiscard]] nmod_poly_struct* get() { return value_; }

 private:
  nmod_poly_t value_;
};

inline bool is_irreducible(std::uint64_t p, const Coefficients& modulus) {
  // FLINT keeps a few tables of sqrt(k) polynomials.
  const auto length = static_cast<double>(modulus.size());
  require_memory(128 * length * (std::sqrt(length) + 8));
  return nmod_poly_is_irreducible(Polynomial(p, modulus).get()) != 0;
}

// Its first `count` coefficients.
inline Coefficients coefficients_of(const nmod_poly_struct* x, Index count) {
  Coefficients coefficients(count);
  for (Index i = 0; i < count; ++i) {
    coefficients[i] = nmod_poly_get_coeff_ui(x, i);
  }
  return coefficients;
}

}  // namespace rpm
