#include "krylov/scaled_rows.hpp"

#include <algorithm>
#include <cmath>

#include "fields/field.hpp"

namespace rpm {
namespace {

// The logarithms of the 1-norm and of the 2-norm of a row. A row of zeros counts as a unit vector
// divided by a large number.
struct Norms {
  double sum;
  double length;
};

Norms norms_of_row(const IntegerMatrix& a, Index i) {
  constexpr Index kDoubleRange = 1000;
  // Entries can outgrow a double, so they are taken in units of 2^unit.
  const Index unit = std::max<Index>(a.bits(i, 1) - 64, 0);
  double sum = 0x1p-100;
  double squares = 0x1p-200;
  for (const fmpz* x = a.at(i, 0); x != a.at(i, a.cols()); ++x) {
    auto size = static_cast<double>(*x);
    if (COEFF_IS_MPZ(*x) || unit > 0) {
      slong exponent = 0;
      size = fmpz_get_d_2exp(&exponent, x);
      size = std::ldexp(size, static_cast<int>(std::max<Index>(exponent - unit, -kDoubleRange)));
    }
    sum += std::abs(size);
    squares += size * size;
  }
  checkpoint(10 * static_cast<double>(a.cols()));
  const auto shift = static_cast<double>(unit);
  return {std::log2(sum) + shift, std::log2(squares) / 2 + shift};
}

}  // namespace

double log2_of(const fmpz* x) {
  slong exponent = 0;
  const double mantissa = fmpz_get_d_2exp(&exponent, x);
  return std::log2(std::abs(mantissa)) + static_cast<double>(exponent);
}

// A coefficient of det(x D - B) is a sum of principal minors of B, each times the denominators of
// the other rows. By Hadamard, all those terms together are at most the product of d_i + |b_i|.
// Each logarithm is right to about 2^-52 for each entry and each bit, which the last lines cover.
ScaledRows::ScaledRows(const fmpq_mat_t a, Meter& meter)
    : scaled_(a, meter, ScaledMatrix::Contents::kNone) {
  for (Index i = 0; i < size(); ++i) {
    const Norms norms = norms_of_row(integers(), i);
    const double scale = log2_of(denominator(i));
    charpoly_bits_ +=
        std::max(scale, norms.length) + std::log2(1 + std::exp2(-std::abs(scale - norms.length)));
    growth_bits_ = std::max(growth_bits_, norms.sum - scale);
    meter.pass(limbs_of(common_));
    meter.multiply(tuning::kGcdProducts, limbs_of(denominator(i)));
    fmpz_lcm(common_, common_, denominator(i));
  }
  growth_bits_ += 0x1p-10;
  charpoly_bits_ += 1;
}

void ScaledRows::multiply_by_denominators(fmpz* x, Meter& meter) const {
  for (Index i = 0; i < size(); ++i) {
    meter.multiply(1, limbs_of(x) + limbs_of(denominator(i)));
    fmpz_mul(x, x, denominator(i));
  }
}

std::vector<mp_limb_t> ScaledRows::image(Method polynomial, Prime p) const {
  const Modulus mod(p);
  if (residue(common_, mod) == 0) {
    return {};
  }
  const Index n = size();
  const Matrix a(prime_field(p), n, n);
  return with_word(p, [&](auto word) {
    using Word = decltype(word);
    parallel_rows(n, 50 + 3 * static_cast<double>(n), [&](Index i) {
      const Window row = whole(a).row(i);
      std::transform(integers().at(i, 0), integers().at(i, n), row.at<Word>(0),
                     [mod](const fmpz& x) { return static_cast<Word>(residue(&x, mod)); });
      if (fmpz_is_one(denominator(i)) == 0) {
        auto inverse = static_cast<Word>(mod.inverse(residue(denominator(i), mod)));
        a.field()->scale(row, {reinterpret_cast<unsigned char*>(&inverse), 0, 0, 1, 1});
      }
    });
    const Matrix result = polynomial(a);
    const Word* const first = whole(result).at<Word>(0);
    return std::vector<mp_limb_t>(first, first + result.cols());
  });
}

}  // namespace rpm
