// The finite field that an image lies in, with arithmetic on single elements.
#pragma once

#include <optional>

#include "images/random_primes.hpp"
#include "rpm/matrix.hpp"
#include "storage/modulus.hpp"
#include "storage/residue_polynomial.hpp"

namespace rpm {

// GF(p)[x] / (modulus). An element is a list of degree() coefficients.
class ResidueField {
 public:
  // The modulus is monic and irreducible, and may be linear.
  ResidueField(Prime p, Coefficients modulus);
  static ResidueField random(Prime p, Index degree, Entropy& entropy);

  [[nodiscard]] Prime characteristic() const { return prime_.p; }
  [[nodiscard]] const Modulus& prime() const { return prime_; }
  [[nodiscard]] Index degree() const { return static_cast<Index>(modulus_.size()) - 1; }
  [[nodiscard]] const FieldPtr& field() const { return field_; }

  [[nodiscard]] Coefficients constant(std::uint64_t value) const;
  [[nodiscard]] Coefficients generator() const;  // the class of x
  [[nodiscard]] Coefficients random_element(Entropy& entropy) const;
  [[nodiscard]] Coefficients times(const Coefficients& a, const Coefficients& b) const;
  [[nodiscard]] Coefficients power(Coefficients a, std::uint64_t exponent) const;
  // sum += factor * a.
  void add_multiple(Coefficients& sum, std::uint64_t factor, const Coefficients& a) const {
    for (std::size_t i = 0; i < sum.size(); ++i) {
      sum[i] = nmod_add(sum[i], prime_.mul(factor, a[i]), prime_.flint);
    }
  }
  // A root of the polynomial with those coefficients, if it is not constant and has one.
  [[nodiscard]] std::optional<Coefficients> root(const std::vector<Coefficients>& polynomial) const;

  // Sets an entry, zero so far, of a matrix over field().
  void write(Matrix& a, Index i, Index j, const Coefficients& value) const;

 private:
  Modulus prime_;
  Coefficients modulus_;
  FieldPtr field_;
};

// A monic irreducible factor of least degree of a polynomial over GF(p) that is not constant. With
// `linear_only`, nothing unless that degree is 1.
std::optional<Coefficients> least_factor(Prime p, const Coefficients& polynomial, bool linear_only);

}  // namespace rpm
