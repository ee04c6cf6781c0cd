// Over the rationals, the matrix is first factored modulo a prime. That shows the fill-in, and so
// what lifting will cost. An elimination on fractions gets a turn of about that length, since on
// matrices of 1 and -1 it often ends with short entries and sparse solutions.
#include "sparse/systems.hpp"

#include "rational/modular/eliminations.hpp"
#include "sparse/basis.hpp"
#include "sparse/cleared.hpp"
#include "sparse/dense.hpp"
#include "sparse/lifting.hpp"
#include "sparse/rearrange.hpp"

namespace rpm {
namespace {

// The rows of the pivots, and then the others.
std::vector<Index> equations_of(const Pivots& pivots, Index count) {
  std::vector<Index> rows = pivots.rows;
  complete_order(rows, count);
  return rows;
}

Attempt solve_exactly(const SparseMatrix& a, const SparseMatrix& b, Meter& meter,
                      const Steering& steering, double limit) {
  std::optional<FreeFactors> factors = free_factors(a, meter, steering, limit);
  if (!factors || factors->pivots.rank < a.cols) {
    return {factors ? Attempt::kDependent : Attempt::kGaveUp};
  }
  const MinorSolver solver(*std::move(factors), meter);
  const std::vector<Index> sides = identity_order(b.cols);
  std::optional<SparseMatrix> x = solver.solve(
      taken(b, solver.pivots().rows, sides, Part::kAll, meter), meter, steering, limit);
  if (!x) {
    return {Attempt::kGaveUp};
  }
  std::vector<Index> places(a.cols);
  for (Index k = 0; k < a.cols; ++k) {
    places[solver.pivots().cols[k]] = k;
  }
  *x = taken(*x, places, sides, Part::kAll, meter);
  if (a.rows() > a.cols) {
    std::vector<Index> rest = equations_of(solver.pivots(), a.rows());
    rest.erase(rest.begin(), rest.begin() + a.cols);
    SparseMatrix residue = taken(b, rest, sides, Part::kAll, meter);
    submul(residue, taken(a, rest, identity_order(a.cols), Part::kAll, meter), *x);
    if (residue.entries() > 0) {
      return {Attempt::kInconsistent};
    }
  }
  return {Attempt::kSolved, *std::move(x)};
}

Attempt solve_densely(const SparseMatrix& a, const SparseMatrix& b, const Pivots& pivots,
                      Meter& meter) {
  const std::vector<Index> rows = equations_of(pivots, a.rows());
  RationalMatrix left(a.rows(), a.cols);
  RationalMatrix right(a.rows(), b.cols);
  RationalMatrix x(a.cols, b.cols);
  to_dense(left.get(), taken(a, rows, identity_order(a.cols), Part::kAll, meter));
  to_dense(right.get(), taken(b, rows, identity_order(b.cols), Part::kAll, meter));
  return rational_solve(x.get(), left.get(), right.get())
             ? Attempt{Attempt::kSolved, to_sparse(x.get())}
             : Attempt{Attempt::kInconsistent};
}

}  // namespace

Attempt solve_columns(const SparseMatrix& a, const SparseMatrix& b, bool known_independent,
                      Meter& meter, const Steering& steering, double limit) {
  if (a.field != nullptr || a.cols == 0) {
    return solve_exactly(a, b, meter, steering, limit);
  }
  const ClearedMatrix cleared(a, meter);
  for (Prime p = next_prime(kNarrowPrimes); p < kWidePrimes; p = next_prime(p)) {
    const double start = meter.spent();
    std::optional<FreeFactors> factors =
        free_factors(cleared.image(p, meter), meter, steering, limit);
    if (!factors) {
      return {Attempt::kGaveUp};
    }
    if (factors->pivots.rank < a.cols) {
      if (known_independent) {
        continue;
      }
      return {Attempt::kDependent};
    }
    const bool is_dense =
        is_mostly_dense(*factors) && dense_fits(nullptr, a.rows(), a.cols + b.cols);
    const MinorSolver solver(*std::move(factors), meter);
    const double turn =
        steering.exact_weight * (tuning::kExactImages * (meter.spent() - start) +
                                 tuning::kExactLiftSteps * sparse_step_cost(a, solver, b.cols));
    Attempt exact = solve_exactly(a, b, meter, steering, std::min(limit, meter.spent() + turn));
    if (exact.status != Attempt::kGaveUp) {
      return exact;
    }
    return is_dense && std::isinf(limit) ? solve_densely(a, b, solver.pivots(), meter)
                                         : lift_sparsely(cleared, solver, p, b, meter, limit);
  }
  return solve_exactly(a, b, meter, steering, limit);  // no prime suits the digits
}

}  // namespace rpm
