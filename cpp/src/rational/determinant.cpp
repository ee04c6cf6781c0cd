#include "rational/determinant.hpp"

#include <stdexcept>

#include "rational/bareiss/limb_elimination.hpp"
#include "rational/method.hpp"
#include "rational/numbers/hadamard.hpp"
#include "rational/numbers/scaled_matrix.hpp"

namespace rpm {
namespace {

double hadamard_bits(const IntegerMatrix& a) {
  const Index n = a.rows();
  return n == 0 ? 0 : minor_bits(a, {n, identity_order(n), identity_order(n)}, n).back();
}

}  // namespace

Square::Square(const IntegerMatrix& matrix)
    : a(matrix), entry_bits(static_cast<double>(a.bits())), bits(hadamard_bits(a)) {}

void rational_determinant(fmpq_t determinant, const fmpq_mat_t a, const DeterminantMethod* method) {
  const Index n = fmpq_mat_nrows(a);
  if (fmpq_mat_ncols(a) != n) {
    throw std::invalid_argument("only a square matrix has a determinant");
  }
  const Session session;
  Meter meter;
  if (auto exact = method == nullptr ? LimbElimination::if_tiny(a) : std::nullopt) {
    exact->determinant(fmpq_numref(determinant), meter);
    fmpz_one(fmpq_denref(determinant));
    return;
  }
  const ScaledMatrix scaled(a, meter, contents_for(n));
  const RationalMatrix result(1, 1);
  fmpq* const value = result.at(0, 0);
  Square square(scaled.integers);
  (method != nullptr ? *method : cheapest(kDeterminantMethods, square))
      .run(fmpq_numref(value), square, meter);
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

void rational_determinant(fmpq_t determinant, const fmpq_mat_t a) {
  rational_determinant(determinant, a, nullptr);
}

}  // namespace rpm
