// The pivots of a sparse matrix. Over the rationals they come from images modulo primes, as in
// rational/pivots.cpp, with three other proofs: the pattern of the entries, an exact sparse
// elimination, and the dense engine.
#include <cmath>
#include <functional>
#include <numeric>

#include "rational/doubt.hpp"
#include "rational/random_primes.hpp"
#include "sparse/dense.hpp"
#include "sparse/profile.hpp"
#include "sparse/structure.hpp"
#include "tuning/sparse.hpp"

namespace rpm {
namespace {

class SparseProver {
 public:
  explicit SparseProver(const SparseMatrix& a)
      : a_(a), integers_(1, a.entries()), doubt_(a.rows(), a.cols, {}) {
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

  Finding run(Proof proof) {
    // A narrow prime is quicker if the matrix fills in. A long elimination may meet a multiple of
    // it by chance, so a doubt is worth a second look, with a wide one.
    Prime p = next_prime(kNarrowPrimes);
    Pivots pivots = image_modulo(p);
    const double narrow_cost = image_cost_;
    if (doubt_.steps(pivots) == 0 ||
        are_generic(a_, pivots, meter_, meter_.spent() + tuning::kMatchingImages * narrow_cost)) {
      return {std::move(pivots)};
    }
    if (narrow_cost * tuning::kDenseRationalFactor > dense_cost(nullptr, a_.rows(), a_.cols) / 2 &&
        dense_fits(nullptr, a_.rows(), a_.cols)) {
      return densely(a_, proof);
    }
    pivots = image_modulo(p = next_prime(kWidePrimes));
    if (doubt_.steps(pivots) == 0) {
      return {std::move(pivots)};
    }
    const bool wide = image_cost_ / kRandomPrimeBits < narrow_cost / tuning::kAuxiliaryPrimeBits;
    const double bit_cost =
        wide ? image_cost_ / kRandomPrimeBits : narrow_cost / tuning::kAuxiliaryPrimeBits;
    const double by_primes = (minor_bits(pivots) - kRandomPrimeBits) * bit_cost;
    const double by_chance = proof == Proof::kRequired ? INFINITY : 2 * image_cost_;
    if (const double budget = std::min(by_primes, by_chance); budget > image_cost_) {
      if (std::optional<Pivots> exact = sparse_profile(a_, meter_, meter_.spent() + budget)) {
        return {*std::move(exact)};
      }
    }
    if (by_chance < by_primes) {
      return {by_random_primes(std::move(pivots)), false};
    }
    return {by_many_primes(std::move(pivots), wide ? p : kNarrowPrimes, std::log2(p))};
  }

  static Finding densely(const SparseMatrix& a, Proof proof) {
    RationalMatrix dense(a.rows(), a.cols);
    to_dense(dense.get(), a);
    Finding finding = rational_pivots(dense.get(), {}, proof);
    finding.pivots.rows.resize(finding.pivots.rank);
    finding.pivots.cols.resize(finding.pivots.rank);
    return finding;
  }

 private:
  Pivots image_modulo(Prime p) {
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
    image_cost_ = meter.spent();
    return pivots;
  }

  // Hadamard's bound on every minor up to the last step in doubt, from the longest rows or columns.
  // Each length is at most the longest entry times the root of the number of entries.
  [[nodiscard]] double minor_bits(const Pivots& pivots) const {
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
      const auto end = bits.begin() + doubt_.steps(pivots);
      std::nth_element(bits.begin(), end, bits.end(), std::greater<>());
      least = std::min(least, std::accumulate(bits.begin(), end, 1.0));  // a bit for the rounding
    }
    return least;
  }

  // `known` bits of primes have given the outcome, and those that follow p are unused. Another
  // outcome takes over once its primes outnumber this one's.
  Pivots by_many_primes(Pivots pivots, Prime p, double known) {
    for (double needed = minor_bits(pivots), lead = 1; known < needed;) {
      // The first wide prime has been counted already.
      p = next_prime(p) == next_prime(kWidePrimes) ? next_prime(next_prime(p)) : next_prime(p);
      Pivots other = image_modulo(p);
      if (same_pivots(other, pivots)) {
        known += std::log2(p);
        ++lead;
      } else if (--lead <= 0) {
        pivots = std::move(other);
        needed = minor_bits(pivots);
        known = std::log2(p);
        lead = 1;
      }
    }
    return pivots;
  }

  Pivots by_random_primes(Pivots pivots) {
    Entropy entropy;
    for (Index attempt = 0;; ++attempt) {
      const double each = confidence_of_prime(kRandomPrimeBits, minor_bits(pivots));
      bool agreed = true;
      for (double confidence = 0; agreed && confidence < confidence_wanted(attempt);) {
        Pivots other = image_modulo(entropy.prime(kRandomPrimeBits));
        agreed = same_pivots(other, pivots);
        pivots = std::move(other);
        confidence += each;
      }
      if (agreed) {
        return pivots;
      }
    }
  }

  const SparseMatrix& a_;
  Meter meter_;
  IntegerMatrix integers_;  // one row: the entries, with each row cleared of denominators
  Doubt doubt_;
  double image_cost_ = 0;  // of the last image
};

}  // namespace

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
    return SparseProver::densely(a, proof);
  }
  require_memory(static_cast<double>(a.rows() + a.cols));
  return SparseProver(a).run(proof);
}

}  // namespace rpm
