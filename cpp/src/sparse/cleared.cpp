#include "sparse/cleared.hpp"

#include <functional>
#include <numeric>

#include "rational/modular/eliminations.hpp"
#include "sparse/dense.hpp"
#include "tuning/sparse.hpp"

namespace rpm {

ClearedMatrix::ClearedMatrix(const SparseMatrix& a, Meter& meter)
    : given(a), integers(1, a.entries()), scales(1, a.rows()) {
  for (Index i = 0; i < a.rows(); ++i) {
    fmpz* const common = scales.at(0, i);
    fmpz_one(common);
    for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      if (const fmpq* const x = a.fractions[k].get(); x->den != 1) {
        meter.multiply(tuning::kGcdProducts, std::max(limbs_of(common), limbs_of(x)));
        fmpz_lcm(common, common, &x->den);
      }
    }
    for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      const fmpq* const x = a.fractions[k].get();
      meter.multiply(2, limbs_of(common) + limbs_of(x));
      fmpz_divexact(integers.at(0, k), common, &x->den);
      fmpz_mul(integers.at(0, k), integers.at(0, k), &x->num);
    }
  }
}

SparseMatrix ClearedMatrix::image(Prime p, Meter& meter) const {
  const Modulus modulus(p);
  SparseMatrix image(prime_field(p), given.cols);
  image.columns.reserve(given.entries());
  image.words.reserve(given.entries());
  for (Index i = 0; i < given.rows(); ++i) {
    for (Index k = given.starts[i]; k < given.starts[i + 1]; ++k) {
      if (const std::uint64_t x = residue(integers.at(0, k), modulus); x != 0) {
        image.columns.push_back(given.columns[k]);
        image.words.push_back(x);
      }
    }
    image.end_row();
    meter.spend(
        tuning::kSparsePassCost * static_cast<double>(given.starts[i + 1] - given.starts[i]), 0);
  }
  meter.spend(tuning::kImageStartCost, 0);
  return image;
}

// Hadamard's bound, from the longest rows or columns.
// Each length is at most the longest entry times the root of the number of entries.
double ClearedMatrix::minor_bits(Index size) const {
  struct Line {
    double entries = 0;
    double bits = 0;
  };
  std::array<Array<Line>, 2> sides{Array<Line>(given.rows()), Array<Line>(given.cols)};
  for (Index i = 0; i < given.rows(); ++i) {
    for (Index k = given.starts[i]; k < given.starts[i + 1]; ++k) {
      const fmpz* const x = integers.at(0, k);
      const double bits = fmpz_is_pm1(x) != 0 ? 0 : static_cast<double>(fmpz_bits(x));
      for (Line* line : {&sides[0][i], &sides[1][given.columns[k]]}) {
        *line = {line->entries + 1, std::max(line->bits, bits)};
      }
    }
  }
  double least = INFINITY;
  for (const Array<Line>& lines : sides) {
    Array<double> bits(lines.size());
    std::transform(lines.begin(), lines.end(), bits.begin(), [](Line line) {
      return line.bits + std::log2(std::max(line.entries, 1.0)) / 2;
    });
    const auto end = bits.begin() + size;
    std::nth_element(bits.begin(), end, bits.end(), std::greater<>());
    least = std::min(least, std::accumulate(bits.begin(), end, 1.0));  // a bit for the rounding
  }
  return least;
}

bool is_nearly_dense(const SparseMatrix& a) {
  const double area = static_cast<double>(a.rows()) * static_cast<double>(a.cols);
  return area <= tuning::kDenseRationalArea * static_cast<double>(a.entries()) &&
         dense_fits(nullptr, a.rows(), a.cols);
}

}  // namespace rpm
