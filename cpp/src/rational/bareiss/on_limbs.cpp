// Each operation on a small matrix, by the elimination of limb_elimination.hpp.
#include <algorithm>
#include <utility>

#include "rational/bareiss/limb_elimination.hpp"
#include "rational/determinant.hpp"
#include "rational/factors.hpp"
#include "rational/pivots.hpp"
#include "rational/systems.hpp"

namespace rpm {
namespace {

LimbElimination::Size in_limbs(const SystemSize& size) {
  return {size.rows, size.unknowns, size.sides, size.entry_bits, size.side_bits};
}

double solve_cost(const SystemSize& size) {
  return LimbElimination::cost(in_limbs(size), size.unknowns);
}

bool solve(Solutions& x, const Systems& systems, Meter& meter) {
  const IntegerMatrix& a = systems.a;
  const IntegerMatrix& sides = systems.sides;
  const Index n = a.cols();
  LimbElimination exact(in_limbs(systems.size),
                        [&](Index i, Index j) { return j < n ? a.at(i, j) : sides.at(j - n, i); });
  const auto& [rank, rows, cols] = exact.pivots();
  if (rank < n || (n > 0 && rows[n - 1] >= n)) {
    refuse_singular();
  }
  Integer rest;
  for (Index t = 0; t < sides.rows(); ++t) {
    for (Index i = 0; i < a.rows(); ++i) {
      exact.entry(i < n ? x.numerators.at(t, cols[i]) : rest, i, n + t, meter);
      if (fmpz_is_zero(rest) == 0) {
        return false;
      }
    }
    exact.last_minor(x.denominators.at(0, t), meter);
  }
  return true;
}

double determinant_cost(const Square& square) {
  const Index n = square.a.rows();
  return LimbElimination::cost({n, n, 0, square.entry_bits}, n);
}

void find_determinant(fmpz* determinant, Square& square, Meter& meter) {
  LimbElimination(square.a).determinant(determinant, meter);
}

}  // namespace

const SolveMethod kSolveOnLimbs = {"limbs", solve_cost, solve};
const DeterminantMethod kDeterminantOnLimbs = {"limbs", determinant_cost, find_determinant};

Rival factors_on_limbs(Factorization& f) {
  return {"limbs", LimbElimination::cost(f.a, f.rank()), [&f](double /*budget*/) {
            LimbElimination exact(f.a, true);
            if (!same_pivots(exact.pivots(), f.diagonal)) {
              refuse_pivots();
            }
            const auto nothing = [](Index /*k*/) {};
            f.write_from_minors([&](fmpz* to, Index i, Index j) { exact.entry(to, i, j, f.meter); },
                                nothing, nothing);
            return Turn::kWon;
          }};
}

Rival pivots_on_limbs(const Case& c) {
  // The true rank may be far above that of the image, and the matrix must be small even then.
  const bool serves = is_default(c.options) &&
                      std::isfinite(LimbElimination::cost(c.a, std::min(c.a.rows(), c.a.cols())));
  return {"limbs", serves ? LimbElimination::cost(c.a, c.outcome.pivots.rank) : INFINITY,
          [c](double /*budget*/) {
            c.proved = std::move(LimbElimination(c.a).pivots());
            return Turn::kWon;
          }};
}

}  // namespace rpm
