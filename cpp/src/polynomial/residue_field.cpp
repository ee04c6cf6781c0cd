#include "polynomial/residue_field.hpp"

#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "runtime/session.hpp"
#include "storage/words.hpp"

namespace rpm {

ResidueField::ResidueField(Prime p, Coefficients modulus)
    : prime_(p),
      modulus_(std::move(modulus)),
      field_(degree() == 1 ? prime_field(p) : extension_field(p, modulus_)) {}

ResidueField ResidueField::random(Prime p, Index degree, Entropy& entropy) {
  Coefficients modulus(degree + 1, 1);
  while (degree > 1) {
    std::generate_n(modulus.begin(), degree, [&] { return entropy.below(p); });
    checkpoint(100 * static_cast<double>(degree * degree));
    if (is_irreducible(p, modulus)) {
      break;
    }
  }
  return {p, modulus};
}

Coefficients ResidueField::constant(std::uint64_t value) const {
  Coefficients element(degree());
  element[0] = value;
  return element;
}

Coefficients ResidueField::generator() const {
  Coefficients element = constant(degree() == 1 ? prime_.sub(0, modulus_[0]) : 0);
  if (degree() > 1) {
    element[1] = 1;
  }
  return element;
}

Coefficients ResidueField::random_element(Entropy& entropy) const {
  Coefficients element(degree());
  std::generate(element.begin(), element.end(), [&] { return entropy.below(prime_.p); });
  return element;
}

Coefficients ResidueField::times(const Coefficients& a, const Coefficients& b) const {
  const Index k = degree();
  Coefficients product(k);
  if (k == 1) {
    product[0] = prime_.mul(a[0], b[0]);
  } else {
    // On Darwin, FLINT's word is another type of the same size.
    const auto words = [](const Coefficients& x) {
      return reinterpret_cast<const ulong*>(x.data());
    };
    _nmod_poly_mulmod(reinterpret_cast<ulong*>(product.data()), words(a), k, words(b), k,
                      words(modulus_), k + 1, prime_.flint);
  }
  checkpoint(static_cast<double>(50 + 4 * k * k));
  return product;
}

Coefficients ResidueField::power(Coefficients a, std::uint64_t exponent) const {
  Coefficients result = constant(1);
  for (; exponent > 0; exponent /= 2) {
    result = exponent % 2 == 1 ? times(result, a) : result;
    a = exponent > 1 ? times(a, a) : a;
  }
  return result;
}

std::optional<Coefficients> ResidueField::root(const std::vector<Coefficients>& polynomial) const {
  require_memory(4096 * static_cast<double>(degree()) * static_cast<double>(polynomial.size()));
  fq_nmod_ctx_t context;
  fq_nmod_ctx_init_modulus(context, Polynomial(prime_.p, modulus_).get(), "x");
  fq_nmod_poly_t f;
  fq_nmod_poly_init(f, context);
  for (std::size_t i = 0; i < polynomial.size(); ++i) {
    fq_nmod_poly_set_coeff(f, static_cast<slong>(i), Polynomial(prime_.p, polynomial[i]).get(),
                           context);
  }
  fq_nmod_poly_factor_t factors;
  fq_nmod_poly_factor_init(factors, context);
  if (fq_nmod_poly_degree(f, context) > 0) {
    fq_nmod_poly_roots(factors, f, 0, context);
  }
  std::optional<Coefficients> found;
  if (factors->num > 0) {  // the factors are monic
    fq_nmod_neg(factors->poly->coeffs, factors->poly->coeffs, context);
    found = coefficients_of(factors->poly->coeffs, degree());
  }
  fq_nmod_poly_factor_clear(factors, context);
  fq_nmod_poly_clear(f, context);
  fq_nmod_ctx_clear(context);
  return found;
}

// rpm/matrix.hpp gives the layout.
void ResidueField::write(Matrix& a, Index i, Index j, const Coefficients& value) const {
  const Index start = j * entry_bits(*field_);
  unsigned char* const row = a.row(i);
  for (Index k = 0; k < degree(); ++k) {
    if (prime_.p == 2) {
      row[(start + k) / 8] |= value[k] << (start + k) % 8;
    } else {
      with_word(prime_.p, [&](auto word) {
        reinterpret_cast<decltype(word)*>(row + start / 8)[k] = value[k];
      });
    }
  }
}

std::optional<Coefficients> least_factor(Prime p, const Coefficients& polynomial,
                                         bool linear_only) {
  const auto length = static_cast<double>(polynomial.size());
  require_memory(1024 * length * (std::sqrt(length) + 8));
  checkpoint(1000 * length * length);
  Polynomial f(p, polynomial);
  nmod_poly_factor_t factors;
  nmod_poly_factor_init(factors);
  if (linear_only) {
    nmod_poly_roots(factors, f.get(), 0);
  } else {
    nmod_poly_factor(factors, f.get());
  }
  std::optional<Coefficients> least;
  for (slong k = 0; k < factors->num; ++k) {
    const nmod_poly_struct* const factor = factors->p + k;
    if (!least || static_cast<std::size_t>(factor->length) < least->size()) {
      least = coefficients_of(factor, factor->length);
    }
  }
  nmod_poly_factor_clear(factors);
  return least;
}

}  // namespace rpm
