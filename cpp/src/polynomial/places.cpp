#include "polynomial/places.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rpm {
namespace {

// If the relation is irreducible, at least about one try in as many as its degree succeeds.
constexpr Index kTriesADegree = 64;
constexpr Index kSpareDegrees = 8;

}  // namespace

Index Places::base_degree() const {
  return evaluation_.relation_is_univariate() ? std::max<Index>(evaluation_.relation_degree(), 1)
                                              : 1;
}

Index Places::degree_for(double points) const {
  const double bits = std::log2(a_.characteristic) * static_cast<double>(base_degree());
  return base_degree() * static_cast<Index>(std::ceil(std::log2(points + 2) / bits));
}

// A relation in several variables may have no point over a field, as (y^2 + y) x + 1 over GF(2),
// or over every extension of odd degree, as x^2 + y^2 over GF(3) but for the origin. So each
// failure moves on to the next degree, through as many as hold a multiple of any factor's.
std::optional<Place> Places::find(bool random_prime, double points) {
  const Index degrees = evaluation_.relation_degree() + kSpareDegrees;
  for (Index tries = 0; tries < kTriesADegree * degrees; ++tries) {
    std::optional<Place> place;
    if (a_.characteristic != 0) {
      const Index more = evaluation_.relation_is_univariate() ? 0 : tries % degrees;
      place = in_extension(degree_for(points) + more);
    } else if (random_prime) {
      place = modulo(entropy_.prime(kRandomPrimeBits), false);
    } else {
      prime_ = evaluation_.next_prime_to_try(prime_);
      place = modulo(prime_, true);
    }
    if (place) {
      return place;
    }
  }
  return std::nullopt;
}

Point Places::random_point(const ResidueField& field) {
  Point point(a_.variables);
  std::generate(point.begin(), point.end(), [&] { return field.random_element(entropy_); });
  return point;
}

std::optional<Place> Places::in_extension(Index degree) {
  if (degree == base_degree()) {
    return modulo(a_.characteristic, false);
  }
  ResidueField field = ResidueField::random(a_.characteristic, degree, entropy_);
  Point point = random_point(field);
  if (evaluation_.relation_degree() > 0) {
    const std::optional<Coefficients> root = field.root(evaluation_.relation_at(field, point));
    if (!root) {
      return std::nullopt;
    }
    point[0] = *root;
  }
  return Place{std::move(field), std::move(point)};
}

// x_0 goes to a root of the relation modulo p, in an extension if need be and allowed. Every
// prime then serves, but for those that divide the leading coefficient, so a random one stays
// uniform.
std::optional<Place> Places::modulo(Prime p, bool degree_one) {
  ResidueField field(p, {0, 1});
  Point point = random_point(field);
  if (evaluation_.relation_degree() > 0) {
    Coefficients relation;
    for (const Coefficients& coefficient : evaluation_.relation_at(field, point)) {
      relation.push_back(coefficient[0]);
    }
    const auto factor = relation.back() == 0 ? std::nullopt : least_factor(p, relation, degree_one);
    if (!factor) {
      return std::nullopt;
    }
    field = ResidueField(p, *factor);
    for (Coefficients& value : point) {
      value.resize(field.degree());
    }
    point = evaluation_.relation_is_univariate() ? random_point(field) : point;
    point[0] = field.generator();
  }
  return Place{std::move(field), std::move(point)};
}

}  // namespace rpm
