#include "polynomial/evaluation.hpp"

#include <flint/fmpz_poly.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "rational/numbers/hadamard.hpp"

namespace rpm {
namespace {

Index monomial_count(const PolynomialMatrix& a) {
  return static_cast<Index>(a.exponents.size()) / a.variables;
}

Index checked_term_count(const PolynomialMatrix& a) {
  const auto count = static_cast<Index>(a.terms.size());
  const auto is_inside = [&](const PolynomialMatrix::Term& t) {
    return 0 <= t.row && t.row <= a.rows && 0 <= t.col && t.col < (t.row < a.rows ? a.cols : 1) &&
           0 <= t.monomial && t.monomial < monomial_count(a);
  };
  if (a.rows < 0 || a.cols < 0 || a.variables < 1 || a.coefficients == nullptr ||
      fmpq_mat_nrows(a.coefficients) != 1 || fmpq_mat_ncols(a.coefficients) != count ||
      !std::all_of(a.terms.begin(), a.terms.end(), is_inside)) {
    throw std::invalid_argument("the terms do not fit the matrix of polynomials");
  }
  if (a.characteristic != 0 && !is_prime(a.characteristic)) {
    throw std::invalid_argument("the characteristic is neither 0 nor a prime");
  }
  return count;
}

double sum_of_largest(std::vector<double> values, Index count) {
  const auto end = values.begin() + std::min(count, static_cast<Index>(values.size()));
  std::partial_sort(values.begin(), end, values.end(), std::greater<>());
  return std::accumulate(values.begin(), end, 0.0);
}

}  // namespace

Evaluation::Evaluation(const PolynomialMatrix& a, Meter& meter)
    : a_(a), meter_(meter), coefficients_(1, checked_term_count(a)) {
  IntegerMatrix denominators(1, a.rows + 1);
  std::fill_n(denominators.at(0, 0), a.rows + 1, 1);
  for (Index k = 0; k < coefficients_.cols(); ++k) {
    const auto [row, col, monomial] = a.terms[k];
    fmpz* const common = denominators.at(0, row);
    const fmpz* const denominator = fmpq_mat_entry_den(a.coefficients, 0, k);
    if (fmpz_is_one(denominator) == 0) {
      meter.multiply(tuning::kGcdProducts, std::max(limbs_of(common), limbs_of(denominator)));
      fmpz_lcm(common, common, denominator);
    }
    for (Index v = 1; v < a.variables && row == a.rows; ++v) {
      relation_is_univariate_ &= exponent(monomial, v) == 0;
    }
    if (row == a.rows) {
      relation_degree_ = std::max(relation_degree_, static_cast<Index>(exponent(monomial, 0)));
    }
  }
  Integer content;
  for (Index k = 0; k < coefficients_.cols(); ++k) {
    const fmpq* const given = fmpq_mat_entry(a.coefficients, 0, k);
    fmpz* const x = coefficients_.at(0, k);
    meter.multiply(2, limbs_of(denominators.at(0, a.terms[k].row)) + limbs_of(given));
    fmpz_divexact(x, denominators.at(0, a.terms[k].row), fmpq_denref(given));
    fmpz_mul(x, x, fmpq_numref(given));
    if (a.terms[k].row == a.rows && a.characteristic == 0) {
      fmpz_gcd(content, content, x);
    }
  }
  // By Gauss's lemma, a relation with no content divides over Z whatever it divides over Q. So its
  // roots modulo p give homomorphisms.
  for (Index k = 0; k < coefficients_.cols() && fmpz_is_zero(content) == 0; ++k) {
    if (a.terms[k].row == a.rows) {
      fmpz_divexact(coefficients_.at(0, k), coefficients_.at(0, k), content);
    }
  }
  if (a.characteristic == 0 && relation_is_univariate_ && relation_degree_ > 2) {
    recognize_cyclotomic();
  }
}

void Evaluation::recognize_cyclotomic() {
  require_memory(256 * static_cast<double>(relation_degree_));
  IntegerMatrix relation(1, relation_degree_ + 1);
  for (Index k = 0; k < coefficients_.cols(); ++k) {
    if (a_.terms[k].row == a_.rows) {
      fmpz* const x = relation.at(0, static_cast<Index>(exponent(a_.terms[k].monomial, 0)));
      fmpz_add(x, x, coefficients_.at(0, k));
    }
  }
  if (fmpz_is_one(relation.at(0, relation_degree_)) != 0) {
    conductor_ =
        std::max<ulong>(_fmpz_poly_is_cyclotomic(relation.at(0, 0), relation_degree_ + 1), 1);
  }
}

// Modulo p, there is a primitive n-th root of unity only if n divides p - 1.
Prime Evaluation::next_prime_to_try(Prime p) const {
  if (conductor_ == 1) {
    return next_prime(p);
  }
  p -= (p - 1) % conductor_;
  do {
    p += conductor_;
  } while (!is_prime(p));
  return p;
}

double Evaluation::factoring_cost() const {
  const auto degree = static_cast<double>(relation_degree_);
  return tuning::kFactoringCost * degree * degree;
}

void Evaluation::prepare(const ResidueField& field, const Point& point) {
  if (reduced_modulo_ != field.characteristic()) {
    reduced_modulo_ = 0;
    residues_.resize(coefficients_.cols());
    for (Index k = 0; k < coefficients_.cols(); ++k) {
      checkpoint(static_cast<double>(10 + limbs_of(coefficients_.at(0, k))));
      residues_[k] = fmpz_fdiv_ui(coefficients_.at(0, k), field.characteristic());
    }
    reduced_modulo_ = field.characteristic();
  }
  require_memory(static_cast<double>(monomial_count(a_) * (8 * field.degree() + 48)));
  monomials_.assign(monomial_count(a_), field.constant(1));
  for (Index t = 0; t < monomial_count(a_); ++t) {
    for (Index v = 0; v < a_.variables; ++v) {
      if (exponent(t, v) > 0) {
        monomials_[t] = field.times(monomials_[t], field.power(point[v], exponent(t, v)));
      }
    }
  }
}

std::vector<Coefficients> Evaluation::relation_at(const ResidueField& field, Point point) {
  point[0] = field.constant(1);
  std::vector<Coefficients> polynomial(relation_degree_ + 1, field.constant(0));
  for (Index k = 0; k < coefficients_.cols(); ++k) {
    const auto [row, col, monomial] = a_.terms[k];
    if (row == a_.rows) {
      Coefficients value = field.constant(1);
      for (Index v = 1; v < a_.variables; ++v) {
        value = field.times(value, field.power(point[v], exponent(monomial, v)));
      }
      field.add_multiple(polynomial[exponent(monomial, 0)],
                         fmpz_fdiv_ui(coefficients_.at(0, k), field.characteristic()), value);
    }
  }
  return polynomial;
}

Pivots Evaluation::pivots_at(const ResidueField& field, const Point& point,
                             const Options& options) {
  prepare(field, point);
  Matrix image(field.field(), a_.rows, a_.cols);
  Coefficients entry = field.constant(0);
  for (std::size_t k = 0; k < a_.terms.size(); ++k) {
    const auto [row, col, monomial] = a_.terms[k];
    field.add_multiple(entry, residues_[k], monomials_[monomial]);
    if (k + 1 == a_.terms.size() || a_.terms[k + 1].row != row || a_.terms[k + 1].col != col) {
      if (row < a_.rows) {
        field.write(image, row, col, entry);
      }
      std::fill(entry.begin(), entry.end(), 0);
    }
    checkpoint(4 * static_cast<double>(entry.size()));
  }
  return pluq(image, options);
}

double Evaluation::cost(Index rank, Index degree) const {
  const auto k = static_cast<double>(degree);
  const auto r = static_cast<double>(rank);
  const double area = static_cast<double>(a_.rows) * static_cast<double>(a_.cols);
  const double evaluation = static_cast<double>(a_.exponents.size()) * (300 + 20 * k * k) +
                            static_cast<double>(a_.terms.size()) * 4 * k;
  return evaluation + tuning::kImageStartCost +
         (degree == 1 ? 1 : 4 * k) * tuning::kImagePivotCost * r +
         k * area * (tuning::kImageEntryCost + k * r * tuning::kImageTermCost);
}

double Evaluation::minor_degree(Index size, Index variable) const {
  std::vector<double> of_monomials(monomial_count(a_));
  for (Index t = 0; t < monomial_count(a_); ++t) {
    for (Index v = 0; v < a_.variables; ++v) {
      const bool counts = variable < 0 ? v >= first_free() : v == variable;
      of_monomials[t] += counts ? static_cast<double>(exponent(t, v)) : 0;
    }
  }
  std::vector<double> rows(a_.rows);
  std::vector<double> cols(a_.cols);
  for (const auto [row, col, monomial] : a_.terms) {
    if (row < a_.rows) {
      rows[row] = std::max(rows[row], of_monomials[monomial]);
      cols[col] = std::max(cols[col], of_monomials[monomial]);
    }
  }
  checkpoint(static_cast<double>(a_.exponents.size() + 3 * a_.terms.size()));
  return std::min(sum_of_largest(rows, size), sum_of_largest(cols, size));
}

// Let H be Hadamard's bound for the matrix of the sums of the absolute values of the entries'
// coefficients, and D(x_0) a coefficient of the minor, as a polynomial in the free variables, that
// is not zero in the ring. By Cauchy's estimate |D(z)| <= H max(1, |z|)^T for every complex z,
// where T bounds the degree in x_0. With no relation, D is the integer. With a relation f of degree
// d, it is the resultant of f and D, which is at most H^d times the T-th power of the Mahler
// measure of f. That measure is at most the sum of the absolute values of the coefficients of f.
double Evaluation::minor_norm_bits(const Pivots& pivots, Index steps) const {
  IntegerMatrix sizes(a_.rows, a_.cols);
  Integer relation_size;
  for (Index k = 0; k < coefficients_.cols(); ++k) {
    const auto [row, col, monomial] = a_.terms[k];
    const fmpz* const x = coefficients_.at(0, k);
    fmpz* const size = row < a_.rows ? sizes.at(row, col) : relation_size;
    meter_.pass(limbs_of(x));
    fmpz_sgn(x) < 0 ? fmpz_sub(size, size, x) : fmpz_add(size, size, x);
  }
  const double hadamard = minor_bits(sizes, pivots, steps).back();
  if (relation_degree_ == 0) {
    return hadamard;
  }
  // One power more covers the primes that divide the leading coefficient of f, which are not used.
  return static_cast<double>(relation_degree_) * hadamard +
         (minor_degree(steps, 0) + 1) * static_cast<double>(fmpz_bits(relation_size));
}

}  // namespace rpm
