// Witnesses and draws are as in rational/pivots.cpp. The shortcuts are the pattern of the entries,
// the dense engine, and an exact sparse elimination.
//
// The driver also serves where only the row rank profile is asked for, or only the rank. If an
// image's is wrong, the first row that it misses and the profile's rows before it have a non-zero
// minor, or the matrix has one larger than that rank. It vanishes in every image with that outcome,
// which is all that the driver needs. These two have a certificate as well.
#include "sparse/pivots.hpp"

#include <cmath>

#include "rational/modular/eliminations.hpp"
#include "sparse/basis.hpp"
#include "sparse/certificate.hpp"
#include "sparse/cleared.hpp"
#include "sparse/dense.hpp"
#include "sparse/profile.hpp"
#include "sparse/structure.hpp"
#include "tuning/sparse.hpp"

namespace rpm {
namespace {

Finding densely(const SparseMatrix& a, Proof proof) {
  RationalMatrix dense(a.rows(), a.cols);
  to_dense(dense.get(), a);
  Finding finding = rational_pivots(dense.get(), {}, proof);
  finding.pivots.rows.resize(finding.pivots.rank);
  finding.pivots.cols.resize(finding.pivots.rank);
  return finding;
}

enum class Target { kMatrix, kRows, kRank };

class SparseImages final : public Images {
 public:
  SparseImages(const SparseMatrix& a, Target target, Proof proof, const Steering& steering)
      : a_(a),
        target_(target),
        proof_(proof),
        steering_(steering),
        cleared_(a, meter_),
        doubt_(a.rows(), a.cols, {}) {
    for (Index i = 0; i < a.rows(); ++i) {
      for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        doubt_.mark_nonzero(i, a.columns[k]);
      }
    }
  }

  // The minor that an image with that outcome had.
  [[nodiscard]] const Pivots* minor_of(const Pivots& outcome) const {
    for (const auto& [known, minor] : minors_) {
      if (same_pivots(known, outcome)) {
        return &minor;
      }
    }
    return nullptr;
  }

  [[nodiscard]] const Doubt& doubt() const override { return doubt_; }

  // A narrow prime is quicker if the matrix fills in.
  std::optional<Pivots> first() override {
    return unused_.emplace_back(next_witness(narrow_)).pivots;
  }

  std::optional<Pivots> fresh(Index /*trial*/) override {
    return image_modulo((entropy_ ? *entropy_ : entropy_.emplace()).prime(kRandomPrimeBits)).pivots;
  }

  std::optional<Finding> at_sight(const Outcome& outcome) override {
    if (target_ == Target::kMatrix
            ? are_generic(a_, outcome.pivots, meter_,
                          meter_.spent() + tuning::kMatchingImages * narrow_.cost)
            : certificate(outcome).is_complete()) {
      return Finding{outcome.pivots};
    }
    if (narrow_.cost * tuning::kDenseRationalFactor > dense_cost(nullptr, a_.rows(), a_.cols) / 2 &&
        dense_fits(nullptr, a_.rows(), a_.cols)) {
      Finding finding = densely(a_, proof_);
      return Finding{outcome_of(std::move(finding.pivots)), finding.proved};
    }
    if (target_ != Target::kMatrix) {
      const Turn turn =
          certificate(outcome).advance(tuning::kCertificateImages * narrow_.cost, steering_);
      return turn == Turn::kWon ? std::optional(Finding{outcome.pivots}) : std::nullopt;
    }
    // A long elimination may meet a multiple of a narrow prime by chance, so a doubt is worth a
    // second look, with a wide one.
    const Pivots& second = unused_.emplace_back(next_witness(wide_)).pivots;
    return doubt_.steps(second) == 0 ? std::optional(Finding{second}) : std::nullopt;
  }

  Bounds open_trial(const Outcome& outcome) override {
    if (wide_.last == kWidePrimes) {  // its cost is not known yet
      unused_.push_back(next_witness(wide_));
    }
    const double bits = cleared_.minor_bits(outcome.steps);
    double missing = bits;
    for (const Witness& witness : unused_) {
      missing -= same_pivots(witness.pivots, outcome.pivots) ? witness.weight : 0;
    }
    return {bits, std::max(missing, 0.0) * cheaper().bit_cost(),
            confidence_of_prime(kRandomPrimeBits, bits), wide_.cost};
  }

  std::optional<Witness> witness(const Outcome& /*outcome*/, double /*missing*/) override {
    if (unused_.empty()) {
      return next_witness(cheaper());
    }
    Witness paid = std::move(unused_.back());
    unused_.pop_back();
    paid.cost = 0;
    return paid;
  }

  std::optional<Pivots> draw(const Outcome& outcome) override { return fresh(outcome.trial); }

  // Nothing bounds the cost of an exact elimination. It starts again at each turn.
  std::vector<Rival> shortcuts(const Outcome& outcome, double to_beat, Pivots& proved) override {
    const auto advance = [this, &proved](double budget) {
      std::optional<Pivots> exact = eliminate(a_, meter_, meter_.spent() + budget);
      if (!exact) {
        return Turn::kUnfinished;
      }
      proved = *std::move(exact);
      return Turn::kWon;
    };
    // With no rival it has to be the favourite, and any estimate will do.
    const double worst = std::isinf(to_beat) ? wide_.cost : INFINITY;
    std::vector<Rival> rivals = {{"exact", worst, advance, wide_.cost, 1}};
    if (target_ != Target::kMatrix) {
      const auto certify = [this, &outcome](double budget) {
        return certificate(outcome).advance(budget, steering_);
      };
      rivals.push_back(
          {"certificate", worst, certify, 2 * tuning::kCertificateImages * narrow_.cost, 1});
    }
    return rivals;
  }

 private:
  // A part of the fixed sequence of primes.
  struct Primes {
    Prime last;
    double cost = 0;  // of the last image

    [[nodiscard]] double bit_cost() const { return cost / std::log2(last); }
  };

  // Past their end, the narrow primes would repeat the wide ones.
  Primes& cheaper() {
    return narrow_.bit_cost() <= wide_.bit_cost() && next_prime(narrow_.last) < kWidePrimes
               ? narrow_
               : wide_;
  }

  Witness next_witness(Primes& primes) {
    Witness witness = image_modulo(primes.last = next_prime(primes.last));
    primes.cost = witness.cost;
    return witness;
  }

  Witness image_modulo(Prime p) {
    Meter meter;
    Pivots pivots = *eliminate(cleared_.image(p, meter), meter, INFINITY);
    return {std::move(pivots), std::log2(p), meter.spent()};
  }

  std::optional<Pivots> eliminate(const SparseMatrix& a, Meter& meter, double limit) {
    std::optional<Pivots> pivots =
        target_ == Target::kMatrix
            ? sparse_profile(a, meter, limit)
            : sparse_basis(a, target_ == Target::kRows, meter, steering_, limit);
    return pivots ? std::optional(outcome_of(*std::move(pivots))) : std::nullopt;
  }

  // The lines that are not asked for become the first that are not zero, which leave no doubt and
  // are the same in every image.
  Pivots outcome_of(Pivots minor) {
    if (target_ == Target::kMatrix) {
      return minor;
    }
    const auto first = [&](const std::vector<char>& is_nonzero) {
      std::vector<Index> lines;
      for (Index line = 0; static_cast<Index>(lines.size()) < minor.rank; ++line) {
        if (is_nonzero[line] != 0) {
          lines.push_back(line);
        }
      }
      return lines;
    };
    Pivots outcome{minor.rank, target_ == Target::kRows ? minor.rows : first(doubt_.nonzero_rows()),
                   first(doubt_.nonzero_cols())};
    if (minor_of(outcome) == nullptr) {
      std::sort(minor.cols.begin(), minor.cols.end());
      minors_.emplace_back(outcome, std::move(minor));
    }
    return outcome;
  }

  const SpanCertificate& certificate(const Outcome& outcome) {
    if (certified_ != outcome.trial) {
      certificate_.emplace(a_, *minor_of(outcome.pivots), target_ == Target::kRows, meter_,
                           tuning::kMatchingImages * narrow_.cost);
      certified_ = outcome.trial;
    }
    return *certificate_;
  }

  const SparseMatrix& a_;
  Target target_;
  Proof proof_;
  Steering steering_;
  Meter meter_;
  ClearedMatrix cleared_;
  Doubt doubt_;
  Primes narrow_{kNarrowPrimes};
  Primes wide_{kWidePrimes};
  std::vector<Witness> unused_;  // images that were taken before they were asked for as witnesses
  std::optional<Entropy> entropy_;
  std::vector<std::pair<Pivots, Pivots>> minors_;  // each outcome, and a minor that has it
  std::optional<SpanCertificate> certificate_;
  Index certified_ = -1;  // the trial that it is for
};

}  // namespace

Verdict prove_pivots(const SparseMatrix& a, const Demand& demand) {
  const Session session;
  require_memory(static_cast<double>(a.rows() + a.cols));
  SparseImages images(a, Target::kMatrix, demand.proof, {});
  return prove(images, demand);
}

Verdict prove_basis(const SparseMatrix& a, bool first_rows, const Demand& demand,
                    const Steering& steering) {
  const Session session;
  require_memory(static_cast<double>(a.rows() + a.cols));
  SparseImages images(a, first_rows ? Target::kRows : Target::kRank, demand.proof, steering);
  Verdict verdict = prove(images, demand);
  if (verdict.finding) {
    verdict.finding->pivots = *images.minor_of(verdict.finding->pivots);
  }
  return verdict;
}

Finding sparse_pivots(const SparseMatrix& a, Proof proof) {
  const Session session;
  check(a);
  if (a.field != nullptr) {
    Meter meter;
    return {*sparse_profile(a, meter, INFINITY)};
  }
  if (is_nearly_dense(a)) {
    return densely(a, proof);
  }
  return *prove_pivots(a, {proof}).finding;
}

}  // namespace rpm
