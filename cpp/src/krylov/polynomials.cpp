#include "krylov/polynomials.hpp"

#include <utility>

#include "runtime/session.hpp"

namespace rpm::polynomials {
namespace {

// Divides by a monic g of degree d. The remainder is left in the first d places of x, and the
// quotient in the others.
void divide_in_place(const Field& field, Window x, Window g) {
  const Index degree = g.cols - 1;
  for (Index k = x.cols - 1; k >= degree && degree > 0; --k) {
    field.submul(x.col_range(k - degree, degree), x.column(k), g.col_range(0, degree));
    checkpoint(static_cast<double>(degree + 20));
  }
}

// Drops the leading zeros, and divides by the coefficient that then leads.
void normalize(const Field& field, Window& x) {
  while (x.cols > 0 && is_zero_row(field, x.column(x.cols - 1))) {
    --x.cols;
  }
  if (x.cols > 0) {
    const ScratchWindow inverse(field, 1, 1);
    field.invert(inverse, x.column(x.cols - 1));
    field.scale(x, inverse);
  }
}

}  // namespace

Block monic(const Field& field, Window lower) {
  Block result = Block::zero(field, 1, lower.cols + 1);
  if (lower.cols > 0) {
    field.copy(result.col_range(0, lower.cols), lower);
  }
  field.set_one(result.column(lower.cols));
  return result;
}

Block product(const Field& field, Window f, Window g) {
  if (f.cols > g.cols) {
    std::swap(f, g);
  }
  const Block negated(field, f);
  field.negate(negated);
  Block result(field, 1, f.cols + g.cols - 1);
  field.clear(result.col_range(0, f.cols - 1));
  field.copy(result.from(0, f.cols - 1), g);
  for (Index k = 0; k + 1 < f.cols; ++k) {
    field.submul(result.col_range(k, g.cols), negated.column(k), g);
    checkpoint(static_cast<double>(g.cols + 20));
  }
  return result;
}

Block quotient(const Field& field, Window f, Window g) {
  const Block x(field, f);
  divide_in_place(field, x, g);
  return {field, x.from(0, g.cols - 1)};
}

Block gcd(const Field& field, Window f, Window g) {
  Block divisor(field, f);
  Block rest(field, g);
  while (true) {
    divide_in_place(field, rest, divisor);
    rest.cols = std::min(rest.cols, divisor.cols - 1);
    normalize(field, rest);
    if (rest.cols == 0) {
      return divisor;
    }
    std::swap(divisor, rest);
  }
}

}  // namespace rpm::polynomials
