// The search for a finite field, and a point in it, at which to evaluate a matrix of polynomials.
#pragma once

#include <optional>

#include "polynomial/evaluation.hpp"

namespace rpm {

// A field, and a point in it that satisfies the relation.
struct Place {
  ResidueField field;
  Point point;
};

// Every search ends. It finds nothing only if the relation is not irreducible, or by rare bad luck.
class Places {
 public:
  // The references outlive this object.
  Places(const PolynomialMatrix& a, Evaluation& evaluation, Entropy& entropy)
      : a_(a), evaluation_(evaluation), entropy_(entropy) {}

  // The degree over GF(p) of the field of coefficients.
  [[nodiscard]] Index base_degree() const;
  // In characteristic p: the least degree of a field with that many points that holds it.
  [[nodiscard]] Index degree_for(double points) const;

  // The free variables are uniform in a field of at least that many points or, in characteristic 0,
  // modulo the prime: a random one, or else one of a fixed sequence that was not used before.
  std::optional<Place> find(bool random_prime, double points);

 private:
  Point random_point(const ResidueField& field);
  std::optional<Place> in_extension(Index degree);
  std::optional<Place> modulo(Prime p, bool degree_one);

  const PolynomialMatrix& a_;
  Evaluation& evaluation_;
  Entropy& entropy_;
  Prime prime_ = kNarrowPrimes;  // the last one that was taken from the fixed sequence
};

}  // namespace rpm
