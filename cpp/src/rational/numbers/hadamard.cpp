#include "rational/numbers/hadamard.hpp"

#include <algorithm>
#include <cmath>

namespace rpm {
namespace {

// The greatest length of a row that is cut down to the pivots' columns and one other column; or the
// same for a column. Squares are kept in units of 4^exponent_, as entries can outgrow a double.
class Length {
 public:
  // Takes in the entry mantissa * 2^exponent.
  void add(double mantissa, slong exponent, bool at_pivot) {
    double square = mantissa * mantissa;
    if (exponent > exponent_) {
      pivots_ = shrink(pivots_, exponent - exponent_);
      other_ = shrink(other_, exponent - exponent_);
      exponent_ = exponent;
    } else if (exponent < exponent_) {
      square = shrink(square, exponent_ - exponent);
    }
    if (at_pivot) {
      pivots_ += square;
    } else {
      other_ = std::max(other_, square);
    }
  }

  // Its logarithm, or 0 for a row of zeros.
  [[nodiscard]] double bits() const {
    const double square = pivots_ + other_;
    return square == 0 ? 0 : std::log2(square) / 2 + static_cast<double>(exponent_);
  }

 private:
  static double shrink(double square, slong bits) {
    return std::ldexp(square, -2 * static_cast<int>(std::min<slong>(bits, 1000)));
  }

  double pivots_ = 0;
  double other_ = 0;
  slong exponent_ = 0;
};

// Hadamard: a determinant is at most the product of the lengths of its rows. The extra bit covers
// all rounding, which is about 2^-52 for each entry of the matrix and each bit of the bound.
std::vector<double> products(const std::vector<Length>& lengths, Index count) {
  std::vector<double> bits(count);
  double longest = 0;
  for (auto k = static_cast<Index>(lengths.size()) - 1; k >= 0; --k) {
    longest = std::max(longest, lengths[k].bits());
    if (k < count) {
      bits[k] = longest;
    }
  }
  double earlier = 1;
  for (Index k = 0; k < count; ++k) {
    bits[k] += earlier;
    earlier += k + 1 < count ? lengths[k].bits() : 0;
  }
  return bits;
}

}  // namespace

std::vector<double> minor_bits(const IntegerMatrix& a, const Pivots& pivots, Index count) {
  if (count == 0) {
    return {};
  }
  require_memory(sizeof(Length) * static_cast<double>(a.rows() + a.cols()));
  std::vector<Length> rows(a.rows());
  std::vector<Length> cols(a.cols());
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.cols(); ++j) {
      const fmpz* const x = a.at(pivots.rows[i], pivots.cols[j]);
      slong exponent = 0;
      const double mantissa =
          COEFF_IS_MPZ(*x) ? fmpz_get_d_2exp(&exponent, x) : static_cast<double>(*x);
      rows[i].add(mantissa, exponent, j < count - 1);
      cols[j].add(mantissa, exponent, i < count - 1);
    }
    checkpoint(10 * static_cast<double>(a.cols()));
  }
  std::vector<double> bits = products(rows, count);
  const std::vector<double> by_columns = products(cols, count);
  for (Index k = 0; k < count; ++k) {
    bits[k] = std::min(bits[k], by_columns[k]);
  }
  return bits;
}

}  // namespace rpm
