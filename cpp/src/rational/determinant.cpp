// The determinant over the rationals, by the method of Abbott, Bronstein and Mulders: the
// denominator of a linear system's solution divides it and is usually most of it, and the small
// quotient then takes few primes.
#include <cmath>
#include <random>
#include <stdexcept>

#include "rational/fraction_free.hpp"
#include "rational/hadamard.hpp"
#include "rational/limb_elimination.hpp"
#include "rational/remainders.hpp"

namespace rpm {
namespace {

bool is_odd(std::vector<Index> order) {
  bool odd = false;
  for (std::size_t k = 0; k < order.size(); ++k) {
    while (order[k] != static_cast<Index>(k)) {
      std::swap(order[k], order[order[k]]);
      odd = !odd;
    }
  }
  return odd;
}

// Whether the pivots' order changes the sign of the determinant.
bool negates(const Pivots& pivots) { return is_odd(pivots.rows) != is_odd(pivots.cols); }

mp_limb_t determinant_of(const ModularElimination& image, const Modulus& modulus) {
  mp_limb_t value = negates(image.pivots) ? modulus.p - 1 : 1;
  for (Index k = 0; k < image.factors.rows(); ++k) {
    value = modulus.mul(value, image.at(k, k));
  }
  return value;
}

void determinant_of(fmpz* to, LimbElimination& exact, Meter& meter) {
  const Pivots& pivots = exact.pivots();
  if (pivots.rank < static_cast<Index>(pivots.rows.size())) {
    return fmpz_zero(to);
  }
  exact.last_minor(to, meter);
  if (negates(pivots)) {
    fmpz_neg(to, to);
  }
}

// The least common denominator of the solution for a fixed right-hand side with no structure.
void find_divisor(fmpz* divisor, const IntegerMatrix& a, Meter& meter) {
  const Index n = a.rows();
  IntegerMatrix side(1, n);
  std::minstd_rand numbers;
  for (Index i = 0; i < n; ++i) {
    fmpz_set_ui(side.at(0, i), numbers() >> 15);
  }
  Solutions x(1, n);
  solve_systems(x, a, side, meter);
  Integer common;
  fmpz_set(common, x.denominators.at(0, 0));
  for (Index j = 0; j < n && fmpz_is_one(common) == 0; ++j) {
    meter.multiply(tuning::kGcdProducts, limbs_of(common));
    fmpz_gcd(common, common, x.numerators.at(0, j));
  }
  fmpz_divexact(divisor, x.denominators.at(0, 0), common);
}

// The number of least absolute value with those residues.
void combine(fmpz* to, const std::vector<mp_limb_t>& primes, const std::vector<mp_limb_t>& residues,
             Meter& meter) {
  const auto count = static_cast<Index>(primes.size());
  if (primes.size() > tuning::kFewResidues) {
    return Remainders(primes, count, meter).combine(to, residues.data());
  }
  meter.multiply(2, count);
  Integer product(1);
  fmpz_zero(to);
  for (Index t = 0; t < count; ++t) {
    fmpz_CRT_ui(to, to, product, residues[t], primes[t], 1);
    fmpz_mul_ui(product, product, primes[t]);
  }
}

void integer_determinant(fmpz* determinant, const IntegerMatrix& a, Meter& meter) {
  const Index n = a.rows();
  const Options options;
  ModularEliminations eliminations(a, options);
  // The sign takes one bit more than Hadamard's bound.
  const double bits =
      n == 0 ? 0 : minor_bits(a, {n, identity_order(n), identity_order(n)}, n).back();
  const SystemSize size{n, n, 1, static_cast<double>(a.bits()), bits};
  const double by_solving = size.lifting_cost() +
                            tuning::kDivisorEntryCost * static_cast<double>(n * n) +
                            eliminations.cost(static_cast<double>(n) + 1);
  const double by_primes = eliminations.cost(bits + 1);
  const double by_fractions = SystemSize{n, n, 0, 0, bits}.fraction_free_cost();
  const double by_others =
      std::min(by_primes, tuning::kSystemCostScale * std::min(by_fractions, by_solving));
  if (LimbElimination::cost(a, n) <= by_others) {
    LimbElimination exact(a);
    return determinant_of(determinant, exact, meter);
  }
  if (by_fractions <= std::min(by_solving, by_primes)) {
    fraction_free_determinant(determinant, a, meter);
    return;
  }
  bool solves = by_solving < by_primes;
  Integer divisor(1);
  std::vector<mp_limb_t> primes;
  std::vector<mp_limb_t> residues;
  for (double missing = bits + 1; missing > 0 || primes.empty();) {
    const ModularElimination image = eliminations.next(solves ? 0 : missing);
    if (solves && image.pivots.rank == n) {
      solves = false;
      find_divisor(divisor, a, meter);
      // The residues so far are all zero, and were those of the whole determinant.
      primes.clear();
      residues.clear();
      missing = bits + 2 - static_cast<double>(fmpz_bits(divisor));
    }
    const Modulus modulus(image.prime);
    if (const mp_limb_t known = residue(divisor, modulus); known != 0) {
      primes.push_back(image.prime);
      residues.push_back(modulus.mul(determinant_of(image, modulus), modulus.inverse(known)));
      missing -= std::log2(static_cast<double>(image.prime));
    }
  }
  combine(determinant, primes, residues, meter);
  meter.multiply(1, limbs_of(determinant) + limbs_of(divisor));
  fmpz_mul(determinant, determinant, divisor);
}

}  // namespace

void rational_determinant(fmpq_t determinant, const fmpq_mat_t a) {
  const Index n = fmpq_mat_nrows(a);
  if (fmpq_mat_ncols(a) != n) {
    throw std::invalid_argument("only a square matrix has a determinant");
  }
  const Session session;
  Meter meter;
  if (std::optional<LimbElimination> exact = LimbElimination::if_tiny(a)) {
    determinant_of(fmpq_numref(determinant), *exact, meter);
    fmpz_one(fmpq_denref(determinant));
    return;
  }
  const ScaledMatrix scaled(a, meter, contents_for(n));
  const RationalMatrix result(1, 1);
  fmpq* const value = result.at(0, 0);
  integer_determinant(fmpq_numref(value), scaled.integers, meter);
  // The scales are multiplied up apart, so that one gcd is enough.
  for (Index k = 0; k < n; ++k) {
    const fmpq* const scale = scaled.row_scales.at(0, k);
    meter.multiply(1, limbs_of(value) + limbs_of(scale) + limbs_of(scaled.col_scales.at(0, k)));
    fmpz_mul(fmpq_numref(value), fmpq_numref(value), scaled.col_scales.at(0, k));
    fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_numref(scale));
    fmpz_mul(fmpq_denref(value), fmpq_denref(value), fmpq_denref(scale));
  }
  meter.multiply(tuning::kGcdProducts, limbs_of(value));
  fmpq_canonicalise(value);
  fmpq_swap(determinant, value);
}

}  // namespace rpm
