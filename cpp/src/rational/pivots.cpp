// The pivots over Q, from eliminations modulo primes.
//
// doubt.hpp shows that a wrong outcome means that the prime divides one fixed non-zero minor. So
// there are four ways to prove an outcome, of which the cheapest is taken:
//
//  - No step is in doubt: each took the first position that is not in a row or column of zeros.
//  - A few linear systems show that the zeros which it relies on are zeros (certificate.hpp).
//  - The product of its primes exceeds every such minor, up to the last step in doubt.
//  - Its prime divides no such minor but those that are zero, as an exact elimination can show.
//
// A small matrix is sooner eliminated exactly (limb_elimination.hpp), and a tiny one takes no
// prime.
//
// Where no proof is asked for, it is also enough that some random primes give the same outcome.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "rational/certificate.hpp"
#include "rational/exact.hpp"
#include "rational/hadamard.hpp"
#include "rational/limb_elimination.hpp"
#include "rational/random_primes.hpp"

namespace rpm {
namespace {

// How many random primes of what size confirm an outcome at the least cost.
struct Confirmation {
  int prime_bits = 0;
  double primes = 0;
  double relative_cost = INFINITY;

  // After a failure only the largest primes serve: smaller ones might fail for good.
  Confirmation(double minor_bits, Index attempt) {
    for (const auto& [bits, cost] : tuning::kRandomPrimeSizes) {
      const double each = confidence_of_prime(bits, minor_bits);
      const double count = std::ceil(confidence_wanted(attempt) / each);
      if (each > 0 && (attempt > 0 || count * cost < relative_cost)) {
        prime_bits = bits;
        primes = count;
        relative_cost = count * cost;
      }
    }
  }
};

class Prover {
 public:
  Prover(const fmpq_mat_t a, const Options& options, Proof proof)
      : a_(a),
        options_(options),
        proof_(proof),
        doubt_(fmpq_mat_nrows(a), fmpq_mat_ncols(a), options) {
    doubt_.mark_nonzeros([&](Index i, Index j) { return *fmpq_mat_entry_num(a, i, j) != 0; });
  }

  // The first image is taken with the denominators as they are. Their common multiples can be huge,
  // and a generic matrix has no need of them.
  Finding run() {
    ModularElimination image = eliminate_modulo(a_, next_prime(kNarrowPrimes), options_);
    if (doubt_.steps(image.pivots) == 0) {
      return {std::move(image.pivots)};
    }
    const ScaledMatrix scaled(a_, meter_);
    ModularEliminations eliminations(scaled.integers, options_);
    return by_many_primes(
        scaled.integers, eliminations,
        scaled.is_unscaled() ? eliminations.skip(std::move(image)) : eliminations.next(0));
  }

 private:
  struct Outcome {
    Pivots pivots;
    double missing_bits;
  };

  Finding by_many_primes(const IntegerMatrix& a, ModularEliminations& eliminations,
                         ModularElimination image) {
    std::vector<Outcome> outcomes;
    for (;;) {
      auto outcome = std::find_if(outcomes.begin(), outcomes.end(), [&](const Outcome& seen) {
        return same_pivots(seen.pivots, image.pivots);
      });
      std::vector<double> bits;
      if (outcome == outcomes.end()) {
        bits = minor_bits(a, image.pivots, doubt_.steps(image.pivots));
        outcome = outcomes.insert(outcome, {image.pivots, bits.empty() ? 0 : bits.back()});
      }
      const double wanted = outcome->missing_bits -= std::log2(static_cast<double>(image.prime));
      if (wanted <= 0) {
        return {std::move(image.pivots)};
      }
      if (!bits.empty()) {  // an outcome that is seen for the first time
        if (std::optional<Finding> finding = by_shortcut(a, eliminations, image, bits)) {
          return *std::move(finding);
        }
      }
      image = eliminations.next(wanted);
    }
  }

  // Tries whatever is expected to cost less than the primes up to Hadamard's bound.
  std::optional<Finding> by_shortcut(const IntegerMatrix& a,
                                     const ModularEliminations& eliminations,
                                     const ModularElimination& image,
                                     const std::vector<double>& bits) {
    const double by_primes = eliminations.cost(bits.back() - tuning::kAuxiliaryPrimeBits);
    const double by_chance =
        proof_ == Proof::kRequired
            ? INFINITY
            : eliminations.cost(1) * Confirmation(bits.back(), 0).relative_cost;
    // The true rank may be far above that of the image, and the matrix must be small even then.
    const bool is_small = std::isfinite(LimbElimination::cost(a, std::min(a.rows(), a.cols())));
    const double by_limbs =
        is_small && is_default(options_) ? LimbElimination::cost(a, image.pivots.rank) : INFINITY;
    const Certificate certificate(
        a, image.pivots, options_, doubt_, bits,
        std::min({by_primes, by_chance, by_limbs / tuning::kSystemCostScale}));
    const double least = std::min({by_primes, by_chance, by_limbs, certificate.cost()});
    const double rival = least - eliminations.cost(tuning::kWideImageBits);
    const auto steps = static_cast<Index>(bits.size()) - 1;
    const double budget = rival > 0 ? exact_budget(image, bits, steps, rival) : 0;
    if (budget > 2 * last_budget_) {
      last_budget_ = budget;
      if (std::optional<Pivots> pivots = by_exact_check(a, meter_.spent() + budget)) {
        return Finding{*std::move(pivots)};
      }
    }
    if (by_limbs == least) {
      return Finding{std::move(LimbElimination(a).pivots())};
    }
    if (std::isfinite(certificate.cost())) {
      return certificate.holds(meter_) ? std::optional(Finding{image.pivots}) : std::nullopt;
    }
    if (by_chance < by_primes) {
      return Finding{by_random_primes(a, image.pivots, bits.back()), false};
    }
    return std::nullopt;
  }

  // A prime that disagrees puts its own outcome on trial. random_primes.hpp derives the bound.
  Pivots by_random_primes(const IntegerMatrix& a, Pivots pivots, double bits) {
    Entropy entropy;
    for (Index attempt = 0;; ++attempt) {
      const Confirmation needed(bits, attempt);
      bool agreed = true;
      for (Index t = 0; agreed && static_cast<double>(t) < needed.primes; ++t) {
        Pivots other = eliminate_modulo(a, entropy.prime(needed.prime_bits), options_).pivots;
        agreed = same_pivots(other, pivots);
        pivots = std::move(other);
      }
      if (agreed || doubt_.steps(pivots) == 0) {
        return pivots;
      }
      bits = minor_bits(a, pivots, doubt_.steps(pivots)).back();
    }
  }

  // Gives up once the meter passes `limit`.
  std::optional<Pivots> by_exact_check(const IntegerMatrix& a, double limit) {
    for (Prime p = next_prime(kWidePrimes); meter_.spent() <= limit; p = next_prime(p)) {
      Pivots pivots = eliminate_modulo(a, p, options_).pivots;
      if (keeps_nonzeros(a, pivots, p, limit)) {
        return pivots;
      }
      meter_.spend(1e4 + static_cast<double>(a.rows() * a.cols() * (pivots.rank + 10)), 0);
    }
    return std::nullopt;
  }

  // Whether, within the limit, p is shown to divide no non-zero entry at any step in doubt. Rows
  // are only known up to a factor, in which p does not occur as long as this holds.
  bool keeps_nonzeros(const IntegerMatrix& given, const Pivots& pivots, Prime p, double limit) {
    IntegerMatrix a(given, pivots, meter_);
    const auto is_lost = [&](const fmpz& x) {
      if (!COEFF_IS_MPZ(x)) {
        return false;  // it is less than p
      }
      meter_.pass(limbs_of(&x));
      return fmpz_fdiv_ui(&x, p) == 0;
    };
    const auto loses = [&](Index i, Index j) {
      checkpoint(static_cast<double>(a.cols() - j));
      return std::any_of(a.at(i, j), a.at(i, a.cols()), is_lost);
    };
    for (Index i = 0; i < a.rows(); ++i) {
      if (loses(i, 0)) {
        return false;
      }
    }
    IntegerMatrix multipliers(1, a.rows());
    Integer divisor;
    const Index steps = doubt_.steps(pivots);
    for (Index k = 0; k + 1 < steps; ++k) {
      for (Index i = k + 1; i < a.rows(); ++i) {
        if (fmpz_is_zero(a.at(i, k)) == 0) {
          cancel_entry(a, i, k, multipliers.at(0, i), divisor, meter_);
          if (is_lost(*divisor) || loses(i, k) || meter_.spent() > limit) {
            return false;
          }
        }
      }
      checkpoint(5 * static_cast<double>(a.rows()));
    }
    return true;
  }

  const fmpq_mat_struct* a_;
  const Options& options_;
  Proof proof_;
  Doubt doubt_;
  Meter meter_;
  double last_budget_ = 0;  // of an exact elimination that gave up
};

}  // namespace

Finding rational_pivots(const fmpq_mat_t a, const Options& options, Proof proof) {
  const Session session;
  if (is_default(options)) {
    if (std::optional<LimbElimination> exact = LimbElimination::if_tiny(a)) {
      return {std::move(exact->pivots())};
    }
  }
  return Prover(a, options, proof).run();
}

Pivots rational_pivots(const fmpq_mat_t a, const Options& options) {
  return rational_pivots(a, options, Proof::kRequired).pivots;
}

}  // namespace rpm
