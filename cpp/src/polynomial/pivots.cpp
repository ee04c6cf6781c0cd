// What the witnesses of images/driver.hpp weigh, for a non-zero minor D:
//
//  - Kronecker's substitution x_v = t^(stride_v) turns D into a polynomial in t that is not zero,
//  and
//    has no more roots than its degree. In characteristic p, a witness is a value of t. It lies in
//    an extension if the field is small, and weighs as much as it has conjugates.
//  - In characteristic 0, more values than that degree show that D is zero modulo a prime at which
//    the relation has a root. The last of them weighs the bits of the prime, and the others
//    nothing. Such primes all divide the norm of a coefficient of D.
//
// A draw is a random point, modulo a random prime in characteristic 0.
#include "polynomial/pivots.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "polynomial/places.hpp"

namespace rpm {
namespace {

// A prime is given up once the points that disagree there outnumber the others by this many, and a
// trial once such primes do.
constexpr Index kPatience = 8;
// Outcomes keep failing only if the relation is not irreducible.
constexpr Index kMostTrials = 64;
// Beyond this degree in t, the narrow primes would have too few points.
constexpr double kHighestDegree = 0x1p20;

class PolynomialImages final : public Images {
 public:
  PolynomialImages(const PolynomialMatrix& a, const Options& options)
      : a_(a), options_(options), evaluation_(a, meter_), doubt_(a.rows, a.cols, options) {
    for (const auto [row, col, monomial] : a.terms) {
      if (row < a.rows) {
        doubt_.mark_nonzero(row, col);
      }
    }
  }

  [[nodiscard]] const Doubt& doubt() const override { return doubt_; }

  // Under a relation in several variables, the only proof is an image that leaves no doubt.
  std::optional<Pivots> first() override {
    std::optional<Pivots> pivots = pivots_at(places_.find(false, 8 * largest_degree()));
    for (int more = evaluation_.relation_is_univariate() ? 0 : 2;
         more > 0 && pivots && doubt_.steps(*pivots) > 0; --more) {
      pivots = fresh(0);
    }
    return pivots;
  }

  std::optional<Pivots> fresh(Index trial) override {
    return trial < kMostTrials ? pivots_at(places_.find(true, 0x1p20 * largest_degree()))
                               : std::nullopt;
  }

  Bounds open_trial(const Outcome& outcome) override {
    if (!evaluation_.relation_is_univariate()) {
      return {};
    }
    plan_substitution(outcome);
    line_.reset();
    patience_ = kPatience;
    const Index rank = outcome.pivots.rank;
    // A draw makes D vanish if the prime divides the norm, or else with probability at most its
    // total degree over the number of points (Schwartz and Zippel).
    const double degree = evaluation_.minor_degree(outcome.steps) + 1;
    draw_points_ = 0x1p24 * degree * static_cast<double>(rank + 1);
    Bounds bounds;
    Index draw_degree = 0;
    if (a_.characteristic == 0) {
      bounds.weight = evaluation_.minor_norm_bits(outcome.pivots, outcome.steps);
      point_cost_ = evaluation_.cost(rank, 1);
      bounds.counting_cost = std::ceil(bounds.weight / tuning::kAuxiliaryPrimeBits) *
                             ((degree_in_t_ + 1) * point_cost_ + evaluation_.factoring_cost());
      // The sum of the two chances is at most twice the larger.
      bounds.confidence = std::min(confidence_of_prime(kRandomPrimeBits, bounds.weight),
                                   kRandomPrimeBits - 1 - std::log2(degree)) -
                          1;
      draw_degree = places_.base_degree() / 2 + 1;
    } else {
      const Index field_degree = places_.degree_for(4 * std::min(all_pivots_degree_, 0x1p53));
      const auto conjugates =
          static_cast<double>(field_degree) / static_cast<double>(places_.base_degree());
      bounds.weight = degree_in_t_ + 1;
      point_cost_ = evaluation_.cost(rank, field_degree);
      bounds.counting_cost = std::ceil(bounds.weight / conjugates) * point_cost_;
      bounds.confidence = std::log2(draw_points_ / degree);
      draw_degree = places_.degree_for(draw_points_);
    }
    bounds.draw_cost = 4 * evaluation_.cost(rank, draw_degree) + evaluation_.factoring_cost();
    if (degree_in_t_ > kHighestDegree || all_pivots_degree_ > 0x1p53) {
      bounds.counting_cost = INFINITY;
    }
    return bounds;
  }

  std::optional<Witness> witness(const Outcome& outcome, double /*missing*/) override {
    return a_.characteristic == 0 ? witness_modulo_prime(outcome) : witness_on_line();
  }

  std::optional<Pivots> draw(const Outcome& /*outcome*/) override {
    return pivots_at(places_.find(true, draw_points_));
  }

 private:
  // The values of t at one place, where x_0 stays as it is.
  struct Line {
    Place place;
    std::set<Coefficients> seen{};
    // In characteristic 0, how many gave the outcome and how many did not.
    Index agreed = 0;
    Index disagreed = 0;
  };

  // That of the product of all the pivots' minors, at most.
  [[nodiscard]] double largest_degree() const {
    const Index rank = std::min(a_.rows, a_.cols);
    return static_cast<double>(rank) * evaluation_.minor_degree(rank);
  }

  // The strides serve minors one larger than the rank, so that no true pivot is lost to them.
  void plan_substitution(const Outcome& outcome) {
    strides_.assign(a_.variables, 0);
    degree_in_t_ = 0;
    double stride = 1;
    for (Index v = evaluation_.first_free(); v < a_.variables && degree_in_t_ <= kHighestDegree;
         ++v) {
      strides_[v] = static_cast<std::uint64_t>(std::min(stride, 0x1p53));  // else it is not used
      const double degree = evaluation_.minor_degree(outcome.pivots.rank + 1, v);
      degree_in_t_ += stride * evaluation_.minor_degree(outcome.steps, v);
      stride *= degree + 1;
    }
    all_pivots_degree_ = stride * static_cast<double>(outcome.pivots.rank + 2);
  }

  // The image at a new value of t, weighted by its conjugates over the field of coefficients, of
  // which D has all or none as roots.
  std::optional<Witness> witness_on_line() {
    if (!line_) {
      std::optional<Place> place = places_.find(false, 4 * all_pivots_degree_);
      if (!place) {
        return std::nullopt;
      }
      line_.emplace(Line{*std::move(place)});
    }
    auto& [field, point] = line_->place;
    // A right outcome holds at all but all_pivots_degree_ points, and there are 4 times as many.
    while (static_cast<double>(line_->seen.size()) < 2 * all_pivots_degree_) {
      const Coefficients t = field.random_element(entropy_);
      double conjugates = 0;
      for (Coefficients x = t; line_->seen.insert(x).second; ++conjugates) {
        for (Index k = 0; k < places_.base_degree() && field.degree() > 1; ++k) {
          x = field.power(x, field.characteristic());
        }
      }
      if (conjugates > 0) {
        for (Index v = evaluation_.first_free(); v < a_.variables; ++v) {
          point[v] = field.power(t, strides_[v]);
        }
        return Witness{evaluation_.pivots_at(field, point, options_), conjugates, point_cost_};
      }
    }
    return std::nullopt;
  }

  std::optional<Witness> witness_modulo_prime(const Outcome& outcome) {
    std::optional<Witness> witness = patience_ > 0 ? witness_on_line() : std::nullopt;
    if (!witness) {
      return std::nullopt;
    }
    ++(same_pivots(witness->pivots, outcome.pivots) ? line_->agreed : line_->disagreed);
    const bool vanishes = static_cast<double>(line_->agreed) > degree_in_t_;
    witness->weight = vanishes ? std::log2(line_->place.field.characteristic()) : 0;
    if (vanishes || line_->disagreed - line_->agreed >= (degree_in_t_ == 0 ? 1 : kPatience)) {
      patience_ += vanishes ? 1 : -1;
      line_.reset();
    }
    return witness;
  }

  std::optional<Pivots> pivots_at(const std::optional<Place>& place) {
    return place ? std::optional(evaluation_.pivots_at(place->field, place->point, options_))
                 : std::nullopt;
  }

  const PolynomialMatrix& a_;
  const Options& options_;
  Meter meter_;
  Evaluation evaluation_;
  Doubt doubt_;
  Entropy entropy_;
  Places places_{a_, evaluation_, entropy_};

  // These belong to the trial.
  std::vector<std::uint64_t> strides_;
  double degree_in_t_ = 0;        // of D
  double all_pivots_degree_ = 0;  // of the product of all the pivots' minors, in t
  double point_cost_ = 0;
  double draw_points_ = 0;  // the least size of the field of a draw
  std::optional<Line> line_;
  Index patience_ = 0;
};

}  // namespace

Verdict prove_pivots(const PolynomialMatrix& a, const Options& options, const Demand& demand) {
  const Session session;
  PolynomialImages images(a, options);
  return prove(images, demand);
}

PolynomialFinding polynomial_pivots(const PolynomialMatrix& a, const Options& options, Proof proof,
                                    double budget) {
  Verdict verdict = prove_pivots(a, options, {proof, budget});
  return {std::move(verdict.finding), verdict.cost};
}

}  // namespace rpm
