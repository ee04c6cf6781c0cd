#include "rpm/detail/short_product.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "rational/modular/eliminations.hpp"

namespace rpm::detail {
namespace {

// The largest of each width of entries, and of each split of the kernels.
constexpr std::array<Prime, 6> kPrimes = {
    251, 65521, 8388593, 2147483647, 1125899906842597, 2305843009213693951};
constexpr Int128 kLongest = Int128{1} << 60;

// A matrix times `denominator` has integer entries, none larger than `height` in size.
struct Scale {
  slong denominator = 1;
  slong height = 0;
};

std::optional<Scale> scale_of(const fmpq_mat_t a) {
  Int128 denominator = 1;
  Int128 height = 0;
  for (Index i = 0; i < fmpq_mat_nrows(a); ++i) {
    for (Index j = 0; j < fmpq_mat_ncols(a); ++j) {
      const auto [num, den] = *fmpq_mat_entry(a, i, j);
      if (COEFF_IS_MPZ(num) || COEFF_IS_MPZ(den)) {
        return std::nullopt;
      }
      const auto common = static_cast<slong>(denominator);
      const slong shared = den == 1 ? 1 : std::gcd(common, den);
      const slong cofactor = den == 1 ? common : common / shared;
      const slong growth = den == 1 ? 1 : den / shared;
      denominator *= growth;  // each of these products is of two numbers below 2^62
      height = std::max(height * growth, Int128{std::abs(num)} * cofactor);
      if (std::max(denominator, height) >= kLongest) {
        return std::nullopt;
      }
    }
    checkpoint(3 * static_cast<double>(fmpq_mat_ncols(a)));
  }
  return Scale{static_cast<slong>(denominator), static_cast<slong>(height)};
}

template <class Word>
Matrix image_of(const fmpq_mat_t a, slong denominator, const FieldPtr& field, Prime p) {
  Matrix image(field, fmpq_mat_nrows(a), fmpq_mat_ncols(a));
  parallel_rows(image.rows(), 2 * static_cast<double>(image.cols()), [&](Index i) {
    Word* const row = whole(image).at<Word>(i);
    for (Index j = 0; j < image.cols(); ++j) {
      const auto [num, den] = *fmpq_mat_entry(a, i, j);
      const slong x = num * (den == 1 ? denominator : denominator / den);
      row[j] = x + (x < 0 ? p : 0);
    }
  });
  return image;
}

// The entry of least size that is minus the residue, over the denominator, in lowest terms.
template <class Word>
void write_negated(fmpq_mat_t c, const Matrix& image, Prime p, slong denominator) {
  parallel_rows(image.rows(), 10 * static_cast<double>(image.cols()), [&](Index i) {
    const Word* const row = whole(image).at<Word>(i);
    for (Index j = 0; j < image.cols(); ++j) {
      const auto x = static_cast<slong>((row[j] > p / 2 ? p : 0) - row[j]);
      const slong shared = denominator == 1 ? 1 : std::gcd(x, denominator);
      *fmpq_mat_entry(c, i, j) =
          shared == 1 ? fmpq{x, denominator} : fmpq{x / shared, denominator / shared};
    }
  });
}

}  // namespace

// The bound: an entry of the scaled product is at most depth * height(a) * height(b) in size, as is
// every entry of the factors unless one is zero. A prime above twice that tells all such apart.
bool short_product(fmpq_mat_t c, const fmpq_mat_t a, const fmpq_mat_t b) {
  const Index depth = fmpq_mat_ncols(a);
  if (fmpq_mat_nrows(b) != depth || fmpq_mat_nrows(c) != fmpq_mat_nrows(a) ||
      fmpq_mat_ncols(c) != fmpq_mat_ncols(b)) {
    throw std::invalid_argument("the shapes of the matrices do not fit the operation");
  }
  const Session session;
  const std::optional<Scale> left = scale_of(a);
  const std::optional<Scale> right = left ? scale_of(b) : std::nullopt;
  if (!left || !right) {
    return false;
  }
  const Int128 term = Int128{left->height} * right->height;
  const Int128 denominator = Int128{left->denominator} * right->denominator;
  if (term == 0 || std::max(std::min(term, kLongest) * depth, denominator) >= kLongest) {
    return term == 0;
  }
  const Prime p = *std::upper_bound(kPrimes.begin(), kPrimes.end(), 2 * term * depth);
  const FieldPtr field = prime_field(p);
  with_word(p, [&](auto word) {
    using Word = decltype(word);
    Matrix product(field, fmpq_mat_nrows(c), fmpq_mat_ncols(c));
    submul(product, image_of<Word>(a, left->denominator, field, p),
           image_of<Word>(b, right->denominator, field, p));
    write_negated<Word>(c, product, p, static_cast<slong>(denominator));
  });
  return true;
}

}  // namespace rpm::detail
