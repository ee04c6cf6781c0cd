// For images/driver.hpp, a witness is the matrix modulo a prime of a fixed sequence, and weighs the
// bits of that prime. Distinct primes that divide a non-zero minor have a product of at most its
// size, which Hadamard's bound exceeds. A draw is the matrix modulo a random prime.
#include "rational/pivots.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "rational/bareiss/limb_elimination.hpp"
#include "rational/numbers/hadamard.hpp"
#include "rational/numbers/scaled_matrix.hpp"

namespace rpm {
namespace {

class DenseImages final : public Images {
 public:
  DenseImages(const fmpq_mat_t a, const Options& options)
      : a_(a), options_(options), doubt_(fmpq_mat_nrows(a), fmpq_mat_ncols(a), options) {
    doubt_.mark_nonzeros([&](Index i, Index j) { return *fmpq_mat_entry_num(a, i, j) != 0; });
  }

  [[nodiscard]] const Doubt& doubt() const override { return doubt_; }

  // It is taken with the denominators as they are. Their common multiples can be huge, and a
  // generic matrix has no need of them.
  std::optional<Pivots> first() override {
    image_ = eliminate_modulo(a_, next_prime(kNarrowPrimes), options_);
    return std::move(image_.pivots);
  }

  std::optional<Pivots> fresh(Index /*trial*/) override {
    image_ = modulo_random_prime(kRandomPrimeBits);
    return std::move(image_.pivots);
  }

  Bounds open_trial(const Outcome& outcome) override {
    if (!scaled_) {
      eliminations_.emplace(scaled_.emplace(a_, meter_).integers, options_);
    }
    // The first image is a witness too, if it is one of the matrix that the bounds are for.
    first_weight_ = 0;
    if (outcome.trial == 0 && scaled_->is_unscaled()) {
      first_weight_ = std::log2(static_cast<double>(image_.prime));
      eliminations_->skip_first();
    }
    eliminations_->expect_rank(outcome.pivots.rank);
    bits_ = minor_bits(scaled_->integers, outcome.pivots, outcome.steps);
    Bounds bounds{bits_.back(), eliminations_->cost(std::max(bits_.back() - first_weight_, 0.0))};
    // After a failure only the largest primes serve: smaller ones might fail for good.
    double least = INFINITY;
    for (const auto& [bits, relative_cost] : tuning::kRandomPrimeSizes) {
      const double confidence = confidence_of_prime(bits, bits_.back());
      if (const double cost = outcome.draws(confidence) * relative_cost;
          cost < least || outcome.trial > 0) {
        least = cost;
        draw_bits_ = bits;
        bounds.confidence = confidence;
        bounds.draw_cost = eliminations_->cost(1) * relative_cost;
      }
    }
    return bounds;
  }

  std::optional<Witness> witness(const Outcome& outcome, double missing) override {
    if (first_weight_ > 0) {
      return Witness{outcome.pivots, std::exchange(first_weight_, 0), 0};
    }
    ModularElimination image = eliminations_->next(missing);
    return Witness{std::move(image.pivots), std::log2(static_cast<double>(image.prime)),
                   eliminations_->cost(1)};
  }

  std::optional<Pivots> draw(const Outcome& /*outcome*/) override {
    return modulo_random_prime(draw_bits_).pivots;
  }

  std::vector<Rival> shortcuts(const Outcome& outcome, double to_beat, Pivots& proved) override {
    const ModularElimination image = std::move(image_);
    const double wide_cost = eliminations_->cost(tuning::kWideImageBits);
    Case c{scaled_->integers, options_, doubt_, outcome, bits_, image, wide_cost, proved, to_beat};
    std::vector<Rival> rivals;
    for (const auto plan : kPivotShortcuts) {
      if (c.to_beat > 0) {
        rivals.push_back(plan(c));
        c.to_beat = std::isinf(to_beat) ? to_beat : std::min(c.to_beat, rivals.back().worst);
      }
    }
    return rivals;
  }

 private:
  ModularElimination modulo_random_prime(int bits) {
    return eliminate_modulo(scaled_->integers,
                            (entropy_ ? *entropy_ : entropy_.emplace()).prime(bits), options_);
  }

  const fmpq_mat_struct* a_;
  const Options& options_;
  Doubt doubt_;
  Meter meter_;
  ModularElimination image_;  // the last from first() or fresh(), without its pivots
  // These wait until there is a doubt.
  std::optional<ScaledMatrix> scaled_;
  std::optional<ModularEliminations> eliminations_;
  std::optional<Entropy> entropy_;
  // These belong to the trial.
  std::vector<double> bits_;
  double first_weight_ = 0;
  int draw_bits_ = kRandomPrimeBits;
};

}  // namespace

Verdict prove_pivots(const fmpq_mat_t a, const Options& options, const Demand& demand) {
  const Session session;
  DenseImages images(a, options);
  return prove(images, demand);
}

Finding rational_pivots(const fmpq_mat_t a, const Options& options, Proof proof) {
  const Session session;
  if (is_default(options)) {  // a tiny matrix takes no prime
    if (std::optional<LimbElimination> exact = LimbElimination::if_tiny(a)) {
      return {std::move(exact->pivots())};
    }
  }
  return *prove_pivots(a, options, {proof}).finding;
}

Pivots rational_pivots(const fmpq_mat_t a, const Options& options) {
  return rational_pivots(a, options, Proof::kRequired).pivots;
}

}  // namespace rpm
