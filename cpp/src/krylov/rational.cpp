// Characteristic and minimal polynomials over Q. doc/polynomials.rst has the proofs.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "images/driver.hpp"
#include "images/random_primes.hpp"
#include "krylov/berkowitz.hpp"
#include "krylov/residues.hpp"
#include "rational/numbers/fractions.hpp"
#include "rpm/krylov.hpp"
#include "tuning/krylov.hpp"

namespace rpm {
namespace {

// Looks for an integer multiple of the polynomial.
class PolynomialSearch {
 public:
  PolynomialSearch(const ScaledRows& a, ScaledRows::Method method, Proof proof, Meter& meter)
      : a_(a), method_(method), proof_(proof), meter_(meter), residues_(a, meter) {}

  RationalPolynomial run() {
    for (double goal = 0;;) {
      // An image of degree n shows that the two polynomials are the same.
      if (residues_.degree() == a_.size()) {
        method_ = charpoly;
      }
      const bool is_charpoly = method_ == charpoly;
      const double enough = a_.charpoly_bits() + 1;  // with the sign
      if (is_charpoly && (proof_ == Proof::kRequired || is_near(enough, goal) || is_small())) {
        return whole_charpoly(enough);
      }
      residues_.extend(method_, goal);
      goal = tuning::kGuessGrowth * residues_.bits() + tuning::kAuxiliaryPrimeBits;
      IntegerMatrix guess(1, residues_.degree() + 1);
      if ((!is_charpoly && residues_.degree() == a_.size()) || !residues_.guess(guess)) {
        continue;
      }
      const double witness =
          is_charpoly ? charpoly_witness_bits(guess) : minpoly_witness_bits(guess);
      if (residues_.bits() > witness) {
        return monic(guess, true);
      }
      if (proof_ == Proof::kRequired || is_near(witness, residues_.bits())) {
        goal = witness;
      } else if (passes_random_primes(guess, witness)) {
        return monic(guess, false);
      }
    }
  }

 private:
  [[nodiscard]] bool is_small() const {
    return tuning::suits_berkowitz(a_.size(), log2_of(a_.common_denominator()), a_.charpoly_bits());
  }
  // Whether a proof would cost no more than random primes.
  static bool is_near(double bits, double known) { return bits <= known + tuning::kRandomTestBits; }

  RationalPolynomial whole_charpoly(double bits) {
    IntegerMatrix multiple(1, a_.size() + 1);
    if (is_small()) {
      berkowitz(multiple, a_, meter_);
    } else {
      Integer factor(1);
      a_.multiply_by_denominators(factor, meter_);
      residues_.extend(charpoly, bits);
      residues_.combine(multiple, factor);
    }
    return monic(multiple, true);
  }

  // If a guess g is wrong, there is an integer, not zero and below 2 to this power, that is
  // divisible by every prime modulo which g is a multiple of the image.
  //
  // Here it is a coefficient of det(D) g - g_n det(x D - B).
  [[nodiscard]] double charpoly_witness_bits(const IntegerMatrix& g) const {
    return a_.charpoly_bits() + static_cast<double>(g.bits()) + 1;
  }
  // Here it is an entry of c^d g(A), where c is the common denominator. That matrix is not zero,
  // since the degree d is at most that of the minimal polynomial.
  [[nodiscard]] double minpoly_witness_bits(const IntegerMatrix& g) const {
    double largest = 0;
    for (Index k = 0; k < g.cols(); ++k) {
      if (fmpz_is_zero(g.at(0, k)) == 0) {
        largest =
            std::max(largest, log2_of(g.at(0, k)) + static_cast<double>(k) * a_.growth_bits());
      }
    }
    const auto terms = static_cast<double>(g.cols());
    return largest + std::log2(terms) + (terms - 1) * log2_of(a_.common_denominator()) + 1;
  }

  // Ground 4 of images/driver.hpp. A prime that divides a denominator says nothing, so it counts as
  // dividing the witness.
  bool passes_random_primes(const IntegerMatrix& g, double witness) {
    const double each =
        confidence_of_prime(kRandomPrimeBits, witness + log2_of(a_.common_denominator()) + 1);
    const double wanted = Outcome{{}, 0, trials_++}.draws(each);
    Entropy entropy;
    for (Index draws = 0; static_cast<double>(draws) < wanted; ++draws) {
      const Modulus mod(entropy.prime(kRandomPrimeBits));
      const std::vector<mp_limb_t> image = a_.image(method_, mod.p);
      const auto size = static_cast<Index>(image.size());
      const mp_limb_t factor = residue(g.at(0, g.cols() - 1), mod);
      for (Index k = 0; k < size; ++k) {
        if (size != g.cols() || mod.mul(image[k], factor) != residue(g.at(0, k), mod)) {
          return false;
        }
      }
    }
    return true;
  }

  RationalPolynomial monic(IntegerMatrix& multiple, bool proved) {
    const Index degree = multiple.cols() - 1;
    RationalPolynomial result{std::make_unique<RationalMatrix>(1, degree + 1), proved};
    std::vector<PendingFraction> fractions(degree);
    for (Index k = 0; k < degree; ++k) {
      fractions[k] = {multiple.at(0, k), result.coefficients->at(0, k)};
    }
    write_fractions(fractions, multiple.at(0, degree), meter_);
    fmpq_one(result.coefficients->at(0, degree));
    return result;
  }

  const ScaledRows& a_;
  ScaledRows::Method method_;
  Proof proof_;
  Meter& meter_;
  PolynomialResidues residues_;
  Index trials_ = 0;
};

RationalPolynomial polynomial_of(const fmpq_mat_t a, ScaledRows::Method method, Proof proof) {
  const Index n = fmpq_mat_nrows(a);
  if (fmpq_mat_ncols(a) != n) {
    throw std::invalid_argument("the matrix must be square");
  }
  const Session session;
  Meter meter;
  const ScaledRows rows(a, meter);
  if (n <= tuning::kLargestBerkowitz || rows.charpoly_bits() < tuning::kFewestTransposedBits) {
    return PolynomialSearch(rows, method, proof, meter).run();
  }
  // The transpose has the same polynomials, and its bounds may be far lower.
  const ScaledRows columns = [&] {
    RationalMatrix transposed(n, n);
    transpose(transposed.get(), a);
    return ScaledRows(transposed.get(), meter);
  }();
  const bool by_rows = rows.charpoly_bits() <= columns.charpoly_bits();
  return PolynomialSearch(by_rows ? rows : columns, method, proof, meter).run();
}

}  // namespace

RationalPolynomial rational_charpoly(const fmpq_mat_t a, Proof proof) {
  return polynomial_of(a, charpoly, proof);
}

RationalPolynomial rational_minpoly(const fmpq_mat_t a, Proof proof) {
  return polynomial_of(a, minpoly, proof);
}

}  // namespace rpm
