// Bareiss's elimination on FLINT's integers, for a few entries that are too long for on_limbs.cpp,
// whose products are quadratic. FLINT has it too, but cannot be interrupted there, and aborts when
// memory runs out.
#include <flint/fmpz_vec.h>

#include <algorithm>

#include "rational/determinant.hpp"
#include "rational/systems.hpp"

namespace rpm {
namespace {

// Clears the first n columns below the diagonal, with pivots from the first n rows. Every entry is
// then a minor. Returns the sign of the exchanges of rows, or 0 if the top square is singular.
int triangularize(IntegerMatrix& a, Index n, Meter& meter) {
  int sign = 1;
  Integer product;
  for (Index k = 0; k < n; ++k) {
    Index row = k;
    while (row < n && fmpz_is_zero(a.at(row, k)) != 0) {
      ++row;
    }
    if (row == n) {
      return 0;
    }
    if (row != k) {
      std::swap_ranges(a.at(k, 0), a.at(k, a.cols()), a.at(row, 0));
      sign = -sign;
    }
    for (Index i = k + 1; i < a.rows(); ++i) {
      for (Index j = k + 1; j < a.cols(); ++j) {
        fmpz* const entry = a.at(i, j);
        meter.multiply(4, std::max({limbs_of(entry), limbs_of(a.at(k, k)), limbs_of(a.at(k, j)),
                                    limbs_of(a.at(i, k))}));
        fmpz_fmms(product, entry, a.at(k, k), a.at(i, k), a.at(k, j));
        k == 0 ? fmpz_swap(entry, product) : fmpz_divexact(entry, product, a.at(k - 1, k - 1));
      }
    }
  }
  return sign;
}

double solve_cost(const SystemSize& size) {
  const auto [rows, unknowns, sides, entry_bits, side_bits, minor_bits] = size;
  const auto n = static_cast<double>(unknowns);
  const auto m = static_cast<double>(rows);
  const auto k = static_cast<double>(sides);
  const auto limbs = static_cast<Index>(minor_bits / 64);
  const double forward = n * n * (m / 2 - n / 6) + n * k * (m - n / 2);
  const Index typical =
      std::max<Index>(limbs / 3 + 1, limbs > 0 ? 2 : 1);  // past a word, FLINT calls GMP
  return 4 * forward * product_cost(typical) + n * n * k * product_cost(limbs + 1);
}

double determinant_cost(const Square& square) {
  return solve_cost({square.a.rows(), square.a.rows(), 0, square.entry_bits, 0, square.bits});
}

void find_determinant(fmpz* determinant, Square& square, Meter& meter) {
  const IntegerMatrix& a = square.a;
  const Index n = a.rows();
  IntegerMatrix work(a, identity_order(n), identity_order(n), meter);
  fmpz_set_si(determinant, triangularize(work, n, meter));
  if (n > 0) {
    fmpz_mul(determinant, determinant, work.at(n - 1, n - 1));
  }
}

bool solve(Solutions& x, const Systems& systems, Meter& meter) {
  const auto& [a, sides, size] = systems;
  const Index n = a.cols();
  IntegerMatrix work(a.rows(), n + sides.rows());
  for (Index i = 0; i < work.rows(); ++i) {
    for (Index j = 0; j < work.cols(); ++j) {
      const fmpz* const entry = j < n ? a.at(i, j) : sides.at(j - n, i);
      meter.pass(limbs_of(entry));
      fmpz_set(work.at(i, j), entry);
    }
  }
  if (triangularize(work, n, meter) == 0) {
    refuse_singular();
  }
  for (Index i = n; i < work.rows(); ++i) {
    if (_fmpz_vec_is_zero(work.at(i, n), sides.rows()) == 0) {
      return false;
    }
  }
  // By Cramer's rule, the determinant times each unknown is an integer.
  const Integer one(1);
  const fmpz* const determinant = n == 0 ? one : work.at(n - 1, n - 1);
  for (Index t = 0; t < sides.rows(); ++t) {
    fmpz_set(x.denominators.at(0, t), determinant);
    for (Index i = n - 1; i >= 0; --i) {
      fmpz* const unknown = x.numerators.at(t, i);
      meter.multiply(static_cast<double>(n - i + 2),
                     std::max(limbs_of(determinant), limbs_of(work.at(i, n + t))));
      fmpz_mul(unknown, determinant, work.at(i, n + t));
      for (Index j = i + 1; j < n; ++j) {
        fmpz_submul(unknown, work.at(i, j), x.numerators.at(t, j));
      }
      fmpz_divexact(unknown, unknown, work.at(i, i));
    }
  }
  return true;
}

}  // namespace

const SolveMethod kSolveOnIntegers = {"integers", solve_cost, solve};
const DeterminantMethod kDeterminantOnIntegers = {"integers", determinant_cost, find_determinant};

}  // namespace rpm
