// The factors over Q, once the pivots are known.
#include "rational/factors.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "images/doubt.hpp"
#include "rational/numbers/hadamard.hpp"
#include "rational/numbers/scaled_matrix.hpp"

namespace rpm {
namespace {

void dispatch(Factorization& f, std::string_view method) {
  if (const Rival limbs = factors_on_limbs(f);
      method.empty() && limbs.worst <= tuning::kLimbCostOfAnImage) {
    limbs.advance(INFINITY);
    return;
  }
  f.take_first_image();
  std::vector<Rival> rivals;
  rivals.reserve(kFactorMethods.size());
  for (const auto plan : kFactorMethods) {
    rivals.push_back(plan(f));
  }
  keep_only(rivals, method);
  if (rivals.empty()) {
    throw std::invalid_argument("no method of factoring has that name");
  }
  if (method.empty()) {
    take_turns(std::move(rivals));
  } else {
    rivals.front().advance(INFINITY);
  }
}

// With R and C the scales, R L U C = (R L / R) (R U C).
void unscale(RationalMatrix& lu, const ScaledMatrix& a, const Pivots& pivots, Meter& meter) {
  for (Index i = 0; i < a.integers.rows(); ++i) {
    const fmpq* const row_scale = a.row_scales.at(0, pivots.rows[i]);
    for (Index j = 0; j < a.integers.cols(); ++j) {
      fmpq* const entry = lu.at(i, j);
      if (fmpq_is_zero(entry) != 0) {
        continue;
      }
      if (fmpq_is_one(row_scale) == 0) {
        rescale(fmpq_mul, entry, row_scale, meter);
      }
      if (j < i && fmpq_is_one(a.row_scales.at(0, pivots.rows[j])) == 0) {
        rescale(fmpq_div, entry, a.row_scales.at(0, pivots.rows[j]), meter);
      }
      if (j >= i && fmpz_is_one(a.col_scales.at(0, pivots.cols[j])) == 0) {
        rescale(fmpq_mul_fmpz, entry, a.col_scales.at(0, pivots.cols[j]), meter);
      }
    }
    checkpoint(5 * static_cast<double>(a.integers.cols()));
  }
}

}  // namespace

void refuse_pivots() { throw std::invalid_argument("these are not pivots of this matrix"); }

void Factorization::take_first_image() {
  bits = minor_bits(a, diagonal, rank());
  eliminations.emplace(a, options);
  first = next_on_diagonal(0);
}

ModularElimination Factorization::next_on_diagonal(double wanted) {
  for (double room = std::accumulate(bits.begin(), bits.end(), 0.0); room > 0;) {
    ModularElimination image = eliminations->next(wanted);
    if (image.pivots.rank > rank()) {
      break;
    }
    if (same_pivots(image.pivots, diagonal)) {
      return image;
    }
    room -= std::log2(static_cast<double>(image.prime));
  }
  refuse_pivots();
}

void rational_factors(fmpq_mat_t lu, const fmpq_mat_t a, const Pivots& pivots,
                      std::string_view method) {
  const Index m = fmpq_mat_nrows(a);
  const Index n = fmpq_mat_ncols(a);
  if (fmpq_mat_nrows(lu) != m || fmpq_mat_ncols(lu) != n) {
    throw std::invalid_argument("the factors must have the shape of the matrix");
  }
  if (pivots.rank < 0 || pivots.rank > std::min(m, n) || !is_order(pivots.rows, m) ||
      !is_order(pivots.cols, n) || (pivots.rank == 0 && fmpq_mat_is_zero(a) == 0)) {
    refuse_pivots();
  }
  const Session session;
  RationalMatrix result(m, n);
  if (pivots.rank > 0) {
    Meter meter;
    const ScaledMatrix scaled(a, meter);
    const IntegerMatrix ordered(scaled.integers, pivots, meter);
    Factorization f{ordered, {pivots.rank, identity_order(m), identity_order(n)}, result, meter};
    dispatch(f, method);
    unscale(result, scaled, pivots, meter);
  }
  move_entries(lu, result);
}

void rational_factors(fmpq_mat_t lu, const fmpq_mat_t a, const Pivots& pivots) {
  rational_factors(lu, a, pivots, {});
}

}  // namespace rpm
