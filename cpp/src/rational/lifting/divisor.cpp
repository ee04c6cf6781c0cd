// The determinant by the method of Abbott, Bronstein and Mulders: the denominator of a linear
// system's solution divides it and is usually most of it, and the small quotient takes few primes.
#include <cmath>
#include <random>
#include <utility>

#include "rational/determinant.hpp"
#include "rational/systems.hpp"

namespace rpm {
namespace {

// The least common denominator of the solution for a fixed right-hand side with no structure.
void find_divisor(fmpz* divisor, const IntegerMatrix& a, Meter& meter) {
  const Index n = a.rows();
  IntegerMatrix side(1, n);
  std::minstd_rand numbers;
  for (Index i = 0; i < n; ++i) {
    fmpz_set_ui(side.at(0, i), numbers() >> 15);
  }
  Solutions x(1, n);
  solve_systems(x, {a, side}, meter);
  Integer common;
  fmpz_set(common, x.denominators.at(0, 0));
  for (Index j = 0; j < n && fmpz_is_one(common) == 0; ++j) {
    meter.multiply(tuning::kGcdProducts, limbs_of(common));
    fmpz_gcd(common, common, x.numerators.at(0, j));
  }
  fmpz_divexact(divisor, x.denominators.at(0, 0), common);
}

// Hadamard's bound exceeds a random determinant by about a bit for each row.
double cost(const Square& square) {
  const Index n = square.a.rows();
  return kSolveByLifting.cost({n, n, 1, square.entry_bits, 0, square.bits}) +
         tuning::kDivisorEntryCost * static_cast<double>(n * n) +
         square.eliminations.cost(static_cast<double>(n) + 1);
}

void by_divisor(fmpz* determinant, Square& square, Meter& meter) {
  for (double missing = square.bits + 1; missing > 0;) {
    ModularElimination image = square.eliminations.next(0);
    if (image.pivots.rank == square.a.rows()) {
      square.eliminations.put_back(std::move(image));
      Integer divisor;
      find_divisor(divisor, square.a, meter);
      return determinant_from_divisor(determinant, divisor, square, meter);
    }
    missing -= std::log2(static_cast<double>(image.prime));
  }
  fmpz_zero(determinant);  // it is a multiple of more than its bound
}

}  // namespace

const DeterminantMethod kDeterminantByDivisor = {"divisor", cost, by_divisor};

}  // namespace rpm
