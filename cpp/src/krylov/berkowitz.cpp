#include "krylov/berkowitz.hpp"

namespace rpm {

// Let f be the polynomial of the leading block M, which a row r, a column c and a corner d enlarge.
// The next is the polynomial part of f * (x - d - r c / x - r M c / x^2 - ...).
void berkowitz(IntegerMatrix& to, const ScaledRows& a, Meter& meter) {
  const Index n = a.size();
  const auto count = [&](const fmpz* x, const fmpz* y) {
    meter.multiply(1, std::max(limbs_of(x), limbs_of(y)));
  };
  IntegerMatrix b(n, n);  // A times its common denominator
  Integer scale;
  for (Index i = 0; i < n; ++i) {
    count(a.common_denominator(), a.denominator(i));
    fmpz_divexact(scale, a.common_denominator(), a.denominator(i));
    for (Index j = 0; j < n; ++j) {
      count(scale, a.integers().at(i, j));
      fmpz_mul(b.at(i, j), scale, a.integers().at(i, j));
    }
  }

  const auto coefficient = [&](Index k) { return to.at(0, n - k); };  // from the leading one
  fmpz_one(coefficient(0));
  IntegerMatrix powers(n, n);  // row t is M^t c, and then the term before it in the series
  for (Index m = 0; m < n; ++m) {
    for (Index i = 0; i <= m; ++i) {
      meter.pass(limbs_of(b.at(i, m)));
      fmpz_set(powers.at(0, i), b.at(i, m));
    }
    for (Index t = 1; t <= m; ++t) {
      for (Index i = t == m ? m : 0; i <= m; ++i) {
        fmpz_zero(powers.at(t, i));
        for (Index j = 0; j < m; ++j) {
          count(b.at(i, j), powers.at(t - 1, j));
          fmpz_addmul(powers.at(t, i), b.at(i, j), powers.at(t - 1, j));
        }
      }
    }
    for (Index k = m + 1; k > 0; --k) {
      for (Index t = 0; t < k; ++t) {
        count(powers.at(t, m), coefficient(k - 1 - t));
        fmpz_submul(coefficient(k), powers.at(t, m), coefficient(k - 1 - t));
      }
    }
  }

  fmpz_one(scale);
  for (Index k = 1; k <= n; ++k) {
    count(scale, a.common_denominator());
    fmpz_mul(scale, scale, a.common_denominator());
    count(scale, to.at(0, k));
    fmpz_mul(to.at(0, k), to.at(0, k), scale);
  }
}

}  // namespace rpm
