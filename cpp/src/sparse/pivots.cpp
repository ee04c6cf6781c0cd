// Witnesses and draws are as in rational/pivots.cpp. The shortcuts are the pattern of the entries,
// the dense engine, and an exact sparse elimination.
#include "sparse/pivots.hpp"

#include <cmath>
#include <functional>
#include <numeric>

#include "rational/modular/eliminations.hpp"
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

class SparseImages final : public Images {
 public:
  SparseImages(const SparseMatrix& a, Proof proof)
      : a_(a), proof_(proof), integers_(1, a.entries()), doubt_(a.rows(), a.cols, {}) {
    Integer common;
    for (Index i = 0; i < a.rows(); ++i) {
      fmpz_one(common);
      for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        doubt_.mark_nonzero(i, a.columns[k]);
        if (const fmpq* const x = a.fractions[k].get(); x->den != 1) {
          meter_.multiply(tuning::kGcdProducts, std::max(limbs_of(common), limbs_of(x)));
          fmpz_lcm(common, common, &x->den);
        }
      }
      for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        const fmpq* const x = a.fractions[k].get();
        meter_.multiply(2, limbs_of(common) + limbs_of(x));
        fmpz_divexact(integers_.at(0, k), common, &x->den);
        fmpz_mul(integers_.at(0, k), integers_.at(0, k), &x->num);
      }
    }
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
    if (are_generic(a_, outcome.pivots, meter_,
                    meter_.spent() + tuning::kMatchingImages * narrow_.cost)) {
      return Finding{outcome.pivots};
    }
    if (narrow_.cost * tuning::kDenseRationalFactor > dense_cost(nullptr, a_.rows(), a_.cols) / 2 &&
        dense_fits(nullptr, a_.rows(), a_.cols)) {
      return densely(a_, proof_);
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
    const double bits = minor_bits(outcome.steps);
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
  std::vector<Rival> shortcuts(const Outcome& /*outcome*/, double to_beat,
                               Pivots& proved) override {
    const auto advance = [this, &proved](double budget) {
      std::optional<Pivots> exact = sparse_profile(a_, meter_, meter_.spent() + budget);
      if (!exact) {
        return Turn::kUnfinished;
      }
      proved = *std::move(exact);
      return Turn::kWon;
    };
    // With no rival it has to be the favourite, and any estimate will do.
    return {{"exact", std::isinf(to_beat) ? wide_.cost : INFINITY, advance, wide_.cost, 1}};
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
    const Modulus modulus(p);
    SparseMatrix image(prime_field(p), a_.cols);
    image.columns.reserve(a_.entries());
    image.words.reserve(a_.entries());
    for (Index i = 0; i < a_.rows(); ++i) {
      for (Index k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
        if (const std::uint64_t x = residue(integers_.at(0, k), modulus); x != 0) {
          image.columns.push_back(a_.columns[k]);
          image.words.push_back(x);
        }
      }
      image.end_row();
    }
    Meter meter;
    meter.spend(
        tuning::kImageStartCost + tuning::kSparsePassCost * static_cast<double>(a_.entries()), 0);
    Pivots pivots = *sparse_profile(image, meter, INFINITY);
    return {std::move(pivots), std::log2(p), meter.spent()};
  }

  // Hadamard's bound on every minor up to the last step in doubt, from the longest rows or columns.
  // Each length is at most the longest entry times the root of the number of entries.
  [[nodiscard]] double minor_bits(Index steps) const {
    struct Line {
      double entries = 0;
      double bits = 0;
    };
    std::array<Array<Line>, 2> sides{Array<Line>(a_.rows()), Array<Line>(a_.cols)};
    for (Index i = 0; i < a_.rows(); ++i) {
      for (Index k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
        const fmpz* const x = integers_.at(0, k);
        const double bits = fmpz_is_pm1(x) != 0 ? 0 : static_cast<double>(fmpz_bits(x));
        for (Line* line : {&sides[0][i], &sides[1][a_.columns[k]]}) {
          *line = {line->entries + 1, std::max(line->bits, bits)};
        }
      }
    }
    double least = INFINITY;
    for (const Array<Line>& lines : sides) {
      Array<double> bits(lines.size());
      std::transform(lines.begin(), lines.end(), bits.begin(), [](Line line) {
        return line.bits + std::log2(std::max(line.entries, 1.0)) / 2;
      });
      const auto end = bits.begin() + steps;
      std::nth_element(bits.begin(), end, bits.end(), std::greater<>());
      least = std::min(least, std::accumulate(bits.begin(), end, 1.0));  // a bit for the rounding
    }
    return least;
  }

  const SparseMatrix& a_;
  Proof proof_;
  Meter meter_;
  IntegerMatrix integers_;  // one row: the entries, with each row cleared of denominators
  Doubt doubt_;
  Primes narrow_{kNarrowPrimes};
  Primes wide_{kWidePrimes};
  std::vector<Witness> unused_;  // images that were taken before they were asked for as witnesses
  std::optional<Entropy> entropy_;
};

}  // namespace

Verdict prove_pivots(const SparseMatrix& a, const Demand& demand) {
  const Session session;
  require_memory(static_cast<double>(a.rows() + a.cols));
  SparseImages images(a, demand.proof);
  return prove(images, demand);
}

Finding sparse_pivots(const SparseMatrix& a, Proof proof) {
  const Session session;
  check(a);
  if (a.field != nullptr) {
    Meter meter;
    return {*sparse_profile(a, meter, INFINITY)};
  }
  const double area = static_cast<double>(a.rows()) * static_cast<double>(a.cols);
  if (area <= tuning::kDenseRationalArea * static_cast<double>(a.entries()) &&
      dense_fits(nullptr, a.rows(), a.cols)) {
    return densely(a, proof);
  }
  return *prove_pivots(a, {proof}).finding;
}

}  // namespace rpm
