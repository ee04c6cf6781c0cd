// The pivots of a matrix of polynomials, from its images at points over finite fields.
//
// By rational/doubt.hpp, every image that gives one wrong outcome makes one fixed non-zero minor D
// vanish. An outcome is taken from a random image, and then put on trial:
//
//  - Kronecker's substitution x_v = t^(stride_v) turns D into a polynomial in t that is not zero.
//    If more points t give the outcome than its degree, D is zero modulo the prime. In
//    characteristic p, that is the proof. The points lie in an extension if the field is small, and
//    each counts for all its conjugates.
//  - In characteristic 0, the same is done modulo primes at which the relation has a root, until
//    their product is too large to divide the norm of a coefficient of D.
//  - Where no proof is asked for, a few random primes and points are enough.
#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "polynomial/images.hpp"
#include "rational/doubt.hpp"

namespace rpm {
namespace {

// A trial is given up once its failures outnumber its successes by this many.
constexpr Index kPatience = 8;
// The search for an outcome, or for a place, ends after this many tries; the latter for each degree
// of the relation. If that is irreducible, about one try in so many degrees succeeds, or more.
constexpr Index kMostTries = 64;
// Beyond this degree in t, the narrow primes would have too few points.
constexpr double kHighestDegree = 0x1p20;

// A field, and a point in it that satisfies the relation.
struct Place {
  ResidueField field;
  Point point;
};

class Trial {
 public:
  Trial(const PolynomialMatrix& a, const Options& options)
      : a_(a), options_(options), images_(a, meter_), doubt_(a.rows, a.cols, options) {
    for (const auto [row, col, monomial] : a.terms) {
      if (row < a.rows) {
        doubt_.mark_nonzero(row, col);
      }
    }
  }

  PolynomialFinding run(Proof proof, double budget) {
    const Index largest = std::min(a_.rows, a_.cols);
    const double degree = images_.minor_degree(largest);
    for (Index attempt = 0; attempt < kMostTries; ++attempt) {
      // The first image is cheap, and likely to be right. The later ones are all but sure to be.
      const double points = (attempt == 0 ? 8 : 0x1p20) * static_cast<double>(largest) * degree;
      const std::optional<Place> place = random_place(attempt > 0, points);
      if (!place) {
        break;
      }
      outcome_ = pivots_at(*place);
      steps_ = doubt_.steps(outcome_);
      if (steps_ == 0) {
        return {Finding{outcome_}};
      }
      if (!images_.relation_is_univariate()) {
        if (attempt < 2) {  // the doubt may be due to the point
          continue;
        }
        return {std::nullopt, INFINITY};
      }
      plan();
      const double draws = proof == Proof::kRequired ? INFINITY : draws_wanted(attempt);
      const double by_chance = draws * (images_.cost(outcome_.rank, random_field_degree()) * 4 +
                                        images_.factoring_cost());
      const double by_proof = proof_cost();
      if (std::min(by_chance, by_proof) > budget) {
        return {std::nullopt, std::min(by_chance, by_proof)};
      }
      if (std::isinf(by_chance) && std::isinf(by_proof)) {
        return {std::nullopt, INFINITY};
      }
      if (by_proof <= by_chance ? is_proved() : is_confirmed(static_cast<Index>(draws))) {
        return {Finding{outcome_, by_proof <= by_chance}};
      }
    }
    return {std::nullopt, INFINITY};
  }

 private:
  // The strides serve minors one larger than the rank, so that no true pivot is lost to them.
  void plan() {
    strides_.assign(a_.variables, 0);
    degree_in_t_ = 0;
    double stride = 1;
    for (Index v = images_.first_free(); v < a_.variables && degree_in_t_ <= kHighestDegree; ++v) {
      strides_[v] = static_cast<std::uint64_t>(std::min(stride, 0x1p53));  // else it is not used
      const double degree = images_.minor_degree(outcome_.rank + 1, v);
      degree_in_t_ += stride * images_.minor_degree(steps_, v);
      stride *= degree + 1;
    }
    all_pivots_degree_ = stride * static_cast<double>(outcome_.rank + 2);
    total_degree_ = images_.minor_degree(steps_);
    norm_bits_ = a_.characteristic == 0 ? images_.minor_norm_bits(outcome_, steps_) : 0;
  }

  // The degree over GF(p) of the field of coefficients.
  [[nodiscard]] Index base_degree() const {
    return images_.relation_is_univariate() ? std::max<Index>(images_.relation_degree(), 1) : 1;
  }

  // In characteristic p: the least degree of a field with that many points that holds it.
  [[nodiscard]] Index degree_for(double points) const {
    const double bits = std::log2(a_.characteristic) * static_cast<double>(base_degree());
    return base_degree() * static_cast<Index>(std::ceil(std::log2(points + 2) / bits));
  }

  [[nodiscard]] double random_field_size() const {
    return 0x1p24 * (total_degree_ + 1) * static_cast<double>(outcome_.rank + 1);
  }

  [[nodiscard]] Index random_field_degree() const {
    return a_.characteristic == 0 ? base_degree() / 2 + 1 : degree_for(random_field_size());
  }

  // A draw makes D vanish if the prime divides the norm, or else with probability at most the total
  // degree over the number of points (Schwartz and Zippel). The sum is at most twice the larger.
  [[nodiscard]] double draws_wanted(Index attempt) const {
    const double degree_bits = std::log2(total_degree_ + 1);
    const double each = a_.characteristic != 0
                            ? std::log2(random_field_size()) - degree_bits
                            : std::min(confidence_of_prime(kRandomPrimeBits, norm_bits_),
                                       kRandomPrimeBits - 1 - degree_bits) -
                                  1;
    return each > 0 ? std::ceil(confidence_wanted(attempt) / each) : INFINITY;
  }

  bool is_confirmed(Index draws) {
    for (Index t = 0; t < draws; ++t) {
      const std::optional<Place> place = random_place(true, random_field_size());
      if (!place || !same_pivots(pivots_at(*place), outcome_)) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] double proof_cost() const {
    if (degree_in_t_ > kHighestDegree || all_pivots_degree_ > 0x1p53) {
      return INFINITY;
    }
    if (a_.characteristic == 0) {
      return std::ceil(norm_bits_ / tuning::kAuxiliaryPrimeBits) *
             ((degree_in_t_ + 1) * images_.cost(outcome_.rank, 1) + images_.factoring_cost());
    }
    const Index degree = degree_for(4 * all_pivots_degree_);
    const double weight = static_cast<double>(degree) / static_cast<double>(base_degree());
    return std::ceil((degree_in_t_ + 1) / weight) * images_.cost(outcome_.rank, degree);
  }

  bool is_proved() {
    if (a_.characteristic != 0) {
      std::optional<Place> place = random_place(true, 4 * all_pivots_degree_);
      return place && vanishes_at(*std::move(place));
    }
    Index patience = kPatience;
    for (double missing = norm_bits_; missing > 0 && patience > 0;) {
      std::optional<Place> place = random_place(false, 0);
      const bool vanishes = place && vanishes_at(*std::move(place));
      missing -= vanishes ? std::log2(static_cast<double>(prime_)) : 0;
      patience += vanishes ? 1 : -1;
    }
    return patience > 0;
  }

  // Whether the outcome holds at more values of t than the degree of D, with x_0 as it is there.
  bool vanishes_at(Place place) {
    const ResidueField& field = place.field;
    std::set<Coefficients> seen;
    Index patience = degree_in_t_ == 0 ? 1 : kPatience;
    // A right outcome holds at all but all_pivots_degree_ points, and there are 4 times as many.
    const double most_points = 2 * all_pivots_degree_;
    double missing = degree_in_t_ + 1;
    while (missing > 0 && patience > 0 && static_cast<double>(seen.size()) < most_points) {
      const Coefficients t = field.random_element(entropy_);
      // The conjugates of t over the field of coefficients, of which D has all or none as roots.
      Index conjugates = 0;
      for (Coefficients x = t; seen.insert(x).second; ++conjugates) {
        for (Index k = 0; k < base_degree() && field.degree() > 1; ++k) {
          x = field.power(x, field.characteristic());
        }
      }
      if (conjugates == 0) {
        continue;
      }
      for (Index v = images_.first_free(); v < a_.variables; ++v) {
        place.point[v] = field.power(t, strides_[v]);
      }
      const bool agrees = same_pivots(pivots_at(place), outcome_);
      missing -= agrees ? static_cast<double>(conjugates) : 0;
      patience += agrees ? 1 : -1;
    }
    return missing <= 0;
  }

  // The free variables are uniform in a field of at least that many points or, in characteristic 0,
  // modulo the prime: a random one, or else the next in the fixed sequence.
  //
  // A relation in several variables may have no point over a field, as (y^2 + y) x + 1 over GF(2),
  // or over every extension of odd degree, as x^2 + y^2 over GF(3) but for the origin. So each
  // failure moves on to the next degree, through as many as hold a multiple of any factor's.
  std::optional<Place> random_place(bool random_prime, double points) {
    const Index degrees = images_.relation_degree() + kPatience;
    for (Index tries = 0; tries < kMostTries * degrees; ++tries) {
      std::optional<Place> place;
      if (a_.characteristic != 0) {
        const Index more = images_.relation_is_univariate() ? 0 : tries % degrees;
        place = place_in_extension(degree_for(points) + more);
      } else if (random_prime) {
        place = place_modulo(entropy_.prime(kRandomPrimeBits), false);
      } else {
        prime_ = images_.next_prime_to_try(prime_);
        place = place_modulo(prime_, true);
      }
      if (place) {
        return place;
      }
    }
    return std::nullopt;
  }

  Point random_point(const ResidueField& field) {
    Point point(a_.variables);
    std::generate(point.begin(), point.end(), [&] { return field.random_element(entropy_); });
    return point;
  }

  std::optional<Place> place_in_extension(Index degree) {
    if (degree == base_degree()) {
      return place_modulo(a_.characteristic, false);
    }
    ResidueField field = ResidueField::random(a_.characteristic, degree, entropy_);
    Point point = random_point(field);
    if (images_.relation_degree() > 0) {
      const std::optional<Coefficients> root = field.root(images_.relation_at(field, point));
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
  std::optional<Place> place_modulo(Prime p, bool degree_one) {
    ResidueField field(p, {0, 1});
    Point point = random_point(field);
    if (images_.relation_degree() > 0) {
      Coefficients relation;
      for (const Coefficients& coefficient : images_.relation_at(field, point)) {
        relation.push_back(coefficient[0]);
      }
      const auto factor =
          relation.back() == 0 ? std::nullopt : least_factor(p, relation, degree_one);
      if (!factor) {
        return std::nullopt;
      }
      field = ResidueField(p, *factor);
      for (Coefficients& value : point) {
        value.resize(field.degree());
      }
      point = images_.relation_is_univariate() ? random_point(field) : point;
      point[0] = field.generator();
    }
    return Place{std::move(field), std::move(point)};
  }

  Pivots pivots_at(const Place& place) {
    return images_.pivots_at(place.field, place.point, options_);
  }

  const PolynomialMatrix& a_;
  const Options& options_;
  Meter meter_;
  PolynomialImages images_;
  Doubt doubt_;
  Entropy entropy_;
  Prime prime_ = kNarrowPrimes;  // the last one that was taken from the fixed sequence

  // The outcome on trial, and what plan() derives from it.
  Pivots outcome_;
  Index steps_ = 0;
  std::vector<std::uint64_t> strides_;
  double degree_in_t_ = 0;        // of D
  double all_pivots_degree_ = 0;  // of the product of all the pivots' minors, in t
  double total_degree_ = 0;       // of D, in the free variables
  double norm_bits_ = 0;
};

}  // namespace

PolynomialFinding polynomial_pivots(const PolynomialMatrix& a, const Options& options, Proof proof,
                                    double budget) {
  const Session session;
  return Trial(a, options).run(proof, budget);
}

}  // namespace rpm
