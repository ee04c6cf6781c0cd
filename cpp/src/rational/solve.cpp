// Linear systems over the rationals: they are scaled to systems over the integers.
#include <stdexcept>

#include "rational/bordered.hpp"
#include "rational/numbers/fractions.hpp"
#include "rational/numbers/scaled_matrix.hpp"
#include "rational/systems.hpp"

namespace rpm {
namespace {

// The transpose of b, with each equation divided by the scale of its row of the matrix.
void read_sides(RationalMatrix& sides, const fmpq_mat_t b, const ScaledMatrix& a, Meter& meter) {
  transpose(sides.get(), b);
  for (Index i = 0; i < fmpq_mat_nrows(b); ++i) {
    const fmpq* const scale = a.row_scales.at(0, i);
    for (Index t = 0; t < fmpq_mat_ncols(b) && fmpq_is_one(scale) == 0; ++t) {
      meter.multiply(tuning::kGcdProducts, std::max(limbs_of(scale), limbs_of(sides.at(t, i))));
      fmpq_div(sides.at(t, i), sides.at(t, i), scale);
    }
  }
}

// Solutions that were found together have one denominator.
void write_solutions(RationalMatrix& to, Solutions& x, Meter& meter) {
  std::vector<PendingFraction> fractions;
  const Index count = x.numerators.rows();
  for (Index t = 0; t < count; ++t) {
    for (Index j = 0; j < x.numerators.cols(); ++j) {
      fractions.push_back({x.numerators.at(t, j), to.at(j, t)});
    }
    const fmpz* const denominator = x.denominators.at(0, t);
    if (t + 1 == count || fmpz_equal(denominator, x.denominators.at(0, t + 1)) == 0) {
      write_fractions(fractions, denominator, meter);
      fractions.clear();
    }
  }
}

}  // namespace

bool rational_solve(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b,
                    const SolveMethod* method) {
  const Index m = fmpq_mat_nrows(a);
  const Index n = fmpq_mat_ncols(a);
  const Index count = fmpq_mat_ncols(b);
  if (m < n || fmpq_mat_nrows(b) != m || fmpq_mat_nrows(x) != n || fmpq_mat_ncols(x) != count) {
    throw std::invalid_argument("the shapes do not fit a linear system with no free unknown");
  }
  const Session session;
  if (const std::optional<bool> solved =
          method == nullptr ? solve_bordered(x, a, b) : std::nullopt) {
    return *solved;
  }
  Meter meter;
  const ScaledMatrix left(a, meter, contents_for(n));
  RationalMatrix result(n, count);
  RationalMatrix sides(count, m);
  read_sides(sides, b, left, meter);
  const ScaledMatrix right(sides.get(), meter, ScaledMatrix::Contents::kOfRows);
  Solutions solutions(count, n);
  if (!solve_systems(solutions, {left.integers, right.integers}, meter, method)) {
    return false;
  }
  write_solutions(result, solutions, meter);
  for (Index j = 0; j < n; ++j) {
    for (Index t = 0; t < count; ++t) {
      fmpq* const entry = result.at(j, t);
      if (fmpq_is_one(right.row_scales.at(0, t)) == 0) {
        rescale(fmpq_mul, entry, right.row_scales.at(0, t), meter);
      }
      if (fmpz_is_one(left.col_scales.at(0, j)) == 0) {
        rescale(fmpq_div_fmpz, entry, left.col_scales.at(0, j), meter);
      }
    }
    checkpoint(3 * static_cast<double>(count));
  }
  move_entries(x, result);
  return true;
}

bool rational_solve(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b) {
  return rational_solve(x, a, b, nullptr);
}

}  // namespace rpm
