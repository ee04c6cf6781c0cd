// Over the rationals, an elimination on fractions gets a turn first. Else the denominator of a
// solution, by lifting, is a divisor, and the quotient comes from its residues modulo primes.
#include "sparse/determinant.hpp"

#include <random>

#include "rational/modular/remainders.hpp"
#include "sparse/dense.hpp"
#include "sparse/lifting.hpp"
#include "sparse/pivots.hpp"
#include "sparse/scalars.hpp"

namespace rpm {
namespace {

SparseMatrix zero_over(const FieldPtr& field) {
  SparseMatrix result(field, 1);
  result.end_row();
  return result;
}

SparseMatrix product_of_pivots(const FreeFactors& factors, Meter& meter) {
  const SparseMatrix& inverses = factors.inverses;
  if (factors.pivots.rank < factors.upper.cols) {
    return zero_over(inverses.field);
  }
  SparseMatrix result(inverses.field, 1);
  with_scalars(inverses, meter, [&](const auto& s) {
    Scalar inverse(s);
    Scalar product(s);
    s.set_one(inverse);
    for (Index k = 0; k < factors.steps(); ++k) {
      s.scale(inverse, value_of(s, inverses, k));
      checkpoint(tuning::kSparseRowCost);
    }
    s.invert(product, inverse);
    for (Index k = 0; k < factors.dense_steps(); ++k) {
      const SparseMatrix pivot = to_sparse(take(factors.tail, {k}, {k}));
      s.scale(product, value_of(s, pivot, 0));
    }
    if (negates(factors.pivots)) {
      s.negate(product);
    }
    append(s, result, 0, product);
  });
  result.end_row();
  return result;
}

// The least common denominator of a solution, for a fixed right-hand side with no structure.
void find_divisor(fmpz* divisor, const ClearedMatrix& a, const MinorSolver& solver, Prime p,
                  Meter& meter) {
  SparseMatrix side(nullptr, 1);
  std::minstd_rand numbers;
  for (Index i = 0; i < a.given.rows(); ++i) {
    side.columns.push_back(0);
    meter.pass(limbs_of(a.scales.at(0, i)));
    fmpq_set_fmpz_frac(side.fractions.emplace_back().get(),
                       Integer(static_cast<slong>(1 + (numbers() >> 15))), a.scales.at(0, i));
    side.end_row();
  }
  for (const Fraction& x : lift_sparsely(a, solver, p, side, meter, INFINITY).x.fractions) {
    meter.multiply(1, limbs_of(x.get()));
    if (fmpz_divisible(divisor, &x.get()->den) == 0) {
      meter.multiply(tuning::kGcdProducts, limbs_of(x.get()));
      fmpz_lcm(divisor, divisor, &x.get()->den);
    }
  }
}

void from_residues(fmpq* result, const ClearedMatrix& a, const fmpz* divisor, double bits,
                   Meter& meter, const Steering& steering) {
  // The quotient is below 2^(bits - the divisor's bits + 1), and one more bit is for its sign.
  double missing = std::max(bits + 2 - static_cast<double>(fmpz_bits(divisor)), 1.0);
  std::vector<mp_limb_t> primes;
  std::vector<mp_limb_t> residues;
  // A wide prime has nearly three times the bits, but a slower dense elimination.
  Prime last_narrow = kNarrowPrimes;
  Prime last_wide = kWidePrimes;
  for (double narrow_rate = 0, wide_rate = 0; missing > 0;) {
    const bool narrow = narrow_rate <= wide_rate && next_prime(last_narrow) < kWidePrimes;
    Prime& p = narrow ? last_narrow : last_wide;
    const Modulus modulus(p = next_prime(p));
    const double start = meter.spent();
    if (const std::uint64_t known = residue(divisor, modulus); known != 0) {
      const SparseMatrix image =
          product_of_pivots(*free_factors(a.image(p, meter), meter, steering), meter);
      primes.push_back(p);
      residues.push_back(
          image.entries() == 0 ? 0 : modulus.mul(image.words[0], modulus.inverse(known)));
      missing -= std::log2(p);
      (narrow ? narrow_rate : wide_rate) = (meter.spent() - start) / std::log2(p);
    }
  }
  Integer numerator;
  Integer denominator(1);
  Remainders(primes, static_cast<Index>(primes.size()), meter).combine(numerator, residues.data());
  meter.multiply(1, limbs_of(numerator) + limbs_of(divisor));
  fmpz_mul(numerator, numerator, divisor);
  for (Index i = 0; i < a.given.rows(); ++i) {
    meter.pass(limbs_of(denominator) * limbs_of(a.scales.at(0, i)));
    fmpz_mul(denominator, denominator, a.scales.at(0, i));
  }
  meter.multiply(tuning::kGcdProducts, limbs_of(numerator) + limbs_of(denominator));
  fmpq_set_fmpz_frac(result, numerator, denominator);
}

SparseMatrix densely(const SparseMatrix& a) {
  RationalMatrix dense(a.rows(), a.cols);
  RationalMatrix result(1, 1);
  to_dense(dense.get(), a);
  rational_determinant(result.at(0, 0), dense.get());
  return to_sparse(result.get());
}

}  // namespace

SparseMatrix determinant_of(const SparseMatrix& a, const Steering& steering) {
  Meter meter;
  if (a.field != nullptr || a.cols == 0) {
    return product_of_pivots(*free_factors(a, meter, steering), meter);
  }
  const ClearedMatrix cleared(a, meter);
  const Prime p = next_prime(kNarrowPrimes);
  FreeFactors image = *free_factors(cleared.image(p, meter), meter, steering);
  const double image_cost = meter.spent();
  const bool is_invertible = image.pivots.rank == a.cols;
  if (!is_invertible && prove_basis(a, false, {}, steering).finding->pivots.rank < a.cols) {
    return zero_over(nullptr);
  }
  const double bits = cleared.minor_bits(a.cols);
  const double primes = bits / std::log2(p);
  const double turn = steering.exact_weight * image_cost *
                      (tuning::kExactImages + tuning::kExactRootImages * std::sqrt(primes));
  if (const auto exact = free_factors(a, meter, steering, meter.spent() + turn)) {
    return product_of_pivots(*exact, meter);
  }
  if (is_mostly_dense(image) && dense_fits(nullptr, a.cols, a.cols)) {
    return densely(a);
  }
  Integer divisor(1);
  if (is_invertible && primes > tuning::kDivisorPrimes) {
    const MinorSolver solver(std::move(image), meter);
    // Each unknown is as long as the determinant, so a matrix with little fill is better without.
    const auto limbs = static_cast<Index>(bits / 32) + 1;
    const double lifting = 2 * primes * sparse_step_cost(a, solver, 1) +
                           8 * static_cast<double>(a.cols) * product_cost(limbs);
    if (lifting < primes * image_cost / 2) {
      find_divisor(divisor, cleared, solver, p, meter);
    }
  }
  RationalMatrix result(1, 1);
  from_residues(result.at(0, 0), cleared, divisor, bits, meter, steering);
  return to_sparse(result.get());
}

}  // namespace rpm
