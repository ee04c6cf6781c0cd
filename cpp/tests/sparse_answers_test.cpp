// The answers that need no order, by each of their ways, against dense oracles.
#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "oracle.hpp"
#include "rational/modular/eliminations.hpp"
#include "sparse/answers.hpp"
#include "sparse/determinant.hpp"
#include "sparse/minor_solver.hpp"
#include "sparse/pivots.hpp"

namespace {

using oracle::Dense;
using rpm::Index, rpm::Profile, rpm::Proof, rpm::RationalMatrix, rpm::SparseMatrix, rpm::Steering;
using Lines = std::vector<Index>;

// The default; then pivots of our choice, with the dense ways late, at once and never.
const std::array<Steering, 5> kWays = {
    {{}, {1e12, 1, 0}, {1e12, 0, 0}, {1e12, INFINITY, 0}, {1e12, INFINITY, INFINITY}}};

// A few entries a row, often a diagonal, and now and then a full line or a dependent row.
Dense thin(oracle::Random& random, std::uint64_t p, Index m, Index n) {
  Dense a = oracle::random_matrix(random, p, m, n, static_cast<double>(random() % 5) / (n + 1.0));
  const std::uint64_t kind = random();
  for (Index k = 0; k < std::min(m, n) && kind % 4 != 0; ++k) {
    a(k, kind % 8 < 4 ? k : n - 1 - k) = 1 + random() % (p - 1);
  }
  for (Index t = 0; t < m * n && kind % 5 == 0; ++t) {
    a.entries[t] = t / n == m / 2 || t % n == n / 3 ? random() % p : a.entries[t];
  }
  for (Index i = 2; i < m && kind % 3 == 0; i += 1 + static_cast<Index>(random() % 20)) {
    const auto other = static_cast<Index>(random() % (i - 1));
    for (Index j = 0; j < n; ++j) {
      a(i, j) = oracle::sub(a(i - 1, j), a(other, j), p);
    }
  }
  return a;
}

Dense part(const Dense& a, const Lines& rows, const Lines& cols) {
  Dense result{a.p, static_cast<Index>(rows.size()), static_cast<Index>(cols.size())};
  for (Index t = 0; t < result.rows * result.cols; ++t) {
    result.entries[t] = a(rows[t / result.cols], cols[t % result.cols]);
  }
  return result;
}

Lines profile_of(Lines lines, Index rank) {
  lines.resize(rank);
  std::sort(lines.begin(), lines.end());
  return lines;
}

std::uint64_t determinant(const oracle::Factors& f) {
  std::uint64_t value = f.pivots.rank == f.packed.rows ? 1 : 0;
  for (Index k = 0; k < f.pivots.rank; ++k) {
    value = oracle::mul(value, f.packed(k, k), f.packed.p);
    for (Index t = 0; t < k; ++t) {
      const bool flips =
          (f.pivots.rows[t] > f.pivots.rows[k]) != (f.pivots.cols[t] > f.pivots.cols[k]);
      value = flips ? oracle::sub(0, value, f.packed.p) : value;
    }
  }
  return value;
}

TEST(SparseAnswers, DifferentialOverPrimeFields) {
  constexpr std::array<std::uint64_t, 6> kPrimes = {2,     3,          251,
                                                    65521, 4294967291, 18446744073709551557U};
  for (int seed = 0; seed < 120 * oracle::rounds(); ++seed) {
    SCOPED_TRACE(seed);
    oracle::Random random(seed);
    const std::uint64_t p = kPrimes[seed % kPrimes.size()];
    const rpm::FieldPtr field = rpm::prime_field(p);
    const auto compressed = [&](const Dense& x) {
      return rpm::to_sparse(oracle::to_core(x, field));
    };
    const auto m = static_cast<Index>(random() % (seed % 7 == 0 ? 200 : 60));
    const Dense a = thin(random, p, m, random() % 2 == 0 ? m : static_cast<Index>(random() % 120));
    const SparseMatrix sparse = compressed(a);
    const oracle::Factors expected = oracle::eliminate(a);
    const Index rank = expected.pivots.rank;
    const Lines rows = profile_of(expected.pivots.rows, rank);
    const Lines cols = profile_of(expected.pivots.cols, rank);
    const Dense x = oracle::random_matrix(random, p, rank, seed % 11 == 0 ? 70 : 1 + seed % 2, 0.5);
    Dense b = oracle::product(part(a, profile_of(expected.pivots.rows, m), cols), x);
    for (const Steering& way : kWays) {
      for (const Profile profile : {Profile::kNone, Profile::kRows, Profile::kColumns}) {
        const rpm::Pivots found = sparse_minor(sparse, profile, Proof::kRequired, way).pivots;
        ASSERT_EQ(found.rank, rank);
        ASSERT_EQ(oracle::eliminate(part(a, found.rows, found.cols)).pivots.rank, rank);
        ASSERT_TRUE(profile != Profile::kRows || found.rows == rows);
        ASSERT_TRUE(profile != Profile::kColumns || found.cols == cols);
      }
      const rpm::SparseSolution solution =
          sparse_solve(sparse, compressed(b), Proof::kRequired, way);
      ASSERT_TRUE(solution.columns == cols && solution.x == compressed(x));
      if (rank < m) {
        Dense wrong = b;
        std::uint64_t& entry = wrong(expected.pivots.rows[rank], 0);
        entry = oracle::sub(entry, 1, p);
        ASSERT_FALSE(sparse_solve(sparse, compressed(wrong), Proof::kRequired, way).x);
      }
      if (a.cols == m) {
        ASSERT_TRUE(determinant_of(sparse, way) == compressed({p, 1, 1, {determinant(expected)}}));
      }
    }
  }
}

// Small numbers, with some fractions, long entries, and multiples of the first primes.
void fill(RationalMatrix& to, const Dense& pattern, oracle::Random& random) {
  const std::uint64_t kind = random() % 4;
  for (Index t = 0; t < pattern.rows * pattern.cols; ++t) {
    fmpq* const x = to.at(t / pattern.cols, t % pattern.cols);
    const auto value = static_cast<slong>(pattern.entries[t]);
    fmpq_set_si(x, value > 3 ? value - 7 : value, kind == 1 ? 1 + random() % 9 : 1);
    if (kind == 2 && random() % 8 == 0) {
      fmpq_mul_2exp(x, x, random() % 2 == 0 ? 58 + random() % 6 : 200);
    } else if (kind == 3 && random() % 8 == 0) {
      fmpz_mul_ui(&x->num, &x->num, rpm::next_prime(rpm::kNarrowPrimes));
      fmpz_mul_ui(&x->num, &x->num, rpm::next_prime(rpm::kWidePrimes));
    }
  }
}

// By FLINT.
Lines column_profile(const fmpq_mat_t a) {
  RationalMatrix form(fmpq_mat_nrows(a), fmpq_mat_ncols(a));
  const Index rank = fmpq_mat_rref(form.get(), a);
  Lines cols;
  for (Index j = 0; static_cast<Index>(cols.size()) < rank; ++j) {
    if (fmpq_is_zero(form.at(static_cast<Index>(cols.size()), j)) == 0) {
      cols.push_back(j);
    }
  }
  return cols;
}

TEST(SparseAnswers, DifferentialOverTheRationals) {
  std::map<std::string_view, int> grounds;
  for (int seed = 0; seed < 48 * oracle::rounds(); ++seed) {
    SCOPED_TRACE(seed);
    oracle::Random random(seed);
    const auto m = static_cast<Index>(1 + random() % 50);
    const Index n = seed % 2 == 0 ? m : static_cast<Index>(1 + random() % 50);
    RationalMatrix a(m, n);
    RationalMatrix transpose(n, m);
    fill(a, thin(random, 7, m, n), random);
    fmpq_mat_transpose(transpose.get(), a.get());
    const SparseMatrix sparse = rpm::to_sparse(a.get());
    const Lines rows = column_profile(transpose.get());
    const Lines cols = column_profile(a.get());
    const auto rank = static_cast<Index>(cols.size());
    RationalMatrix b(m, 1 + seed % 4);
    RationalMatrix x(n, 1 + seed % 4);
    fill(b, oracle::random_matrix(random, 7, m, 1 + seed % 4), random);
    if (seed % 3 != 0 && rank < m) {
      fill(x, oracle::random_matrix(random, 7, n, 1 + seed % 4), random);
      fmpq_mat_mul(b.get(), a.get(), x.get());
    }
    const bool is_consistent = fmpq_mat_can_solve_fraction_free(x.get(), a.get(), b.get()) != 0;
    for (const Steering& way : kWays) {
      ASSERT_EQ(sparse_minor(sparse, Profile::kColumns, Proof::kOptional, way).pivots.cols, cols);
      for (const std::string_view only : {"", "certificate", "exact", "counting"}) {
        const rpm::Verdict verdict =
            prove_basis(sparse, true, {Proof::kRequired, INFINITY, only}, way);
        ASSERT_EQ(verdict.finding->pivots.rows, rows);
        ASSERT_EQ(prove_basis(sparse, false, {Proof::kRequired, INFINITY, only}, way)
                      .finding->pivots.rank,
                  rank);
        ++grounds[verdict.ground];
      }
      const rpm::SparseSolution solution =
          sparse_solve(sparse, rpm::to_sparse(b.get()), Proof::kRequired, way);
      ASSERT_TRUE(solution.columns == cols && solution.x.has_value() == is_consistent);
      if (is_consistent) {
        RationalMatrix product(m, 1 + seed % 4);
        fmpq_mat_zero(x.get());
        for (Index i = 0; i < rank; ++i) {
          for (Index k = solution.x->starts[i]; k < solution.x->starts[i + 1]; ++k) {
            fmpq_set(x.at(cols[i], solution.x->columns[k]), solution.x->fractions[k].get());
          }
        }
        fmpq_mat_mul(product.get(), a.get(), x.get());
        ASSERT_TRUE(fmpq_mat_equal(product.get(), b.get()));
      }
      if (m == n) {
        const RationalMatrix expected(1, 1);
        fmpq_mat_det(expected.at(0, 0), a.get());
        ASSERT_TRUE(determinant_of(sparse, way) == rpm::to_sparse(expected.get()));
      }
    }
  }
  for (const std::string_view ground :
       {"no doubt", "at sight", "certificate", "exact", "counting"}) {
    EXPECT_GT(grounds[ground], 0) << ground;
  }
}

// A unit triangle of -1, and a solution of -1: every product in every sum is (p - 1)^2.
TEST(SparseAnswers, SumsOfWordsAtTheirBound) {
  constexpr Index kSize = 40;
  for (const std::uint64_t p : {4294967291U, 3037000493U, 2147483647U, 1073741789U}) {
    rpm::FreeFactors factors{{kSize, Lines(kSize), Lines(kSize)}, {}, {}, {}, {}};
    std::iota(factors.pivots.rows.begin(), factors.pivots.rows.end(), 0);
    factors.pivots.cols = factors.pivots.rows;
    factors.lower = factors.upper = factors.inverses = SparseMatrix(rpm::prime_field(p), kSize);
    std::vector<std::uint32_t> x;
    for (Index k = 0; k < kSize; ++k) {
      for (Index j = k + 1; j < kSize; ++j) {
        factors.upper.columns.push_back(j);
        factors.upper.words.push_back(p - 1);
      }
      factors.upper.end_row();
      factors.lower.end_row();
      factors.inverses.words.push_back(1);
      x.push_back((p + kSize - k - 2) % p);
    }
    rpm::Meter meter;
    rpm::MinorSolver(std::move(factors), meter).solve_words(x.data(), 1);
    EXPECT_EQ(x, std::vector<std::uint32_t>(kSize, p - 1));
  }
}

TEST(SparseAnswers, AnArrowDoesNotFillIn) {
  constexpr Index kSize = 3000;
  SparseMatrix a(rpm::prime_field(65521), kSize);
  for (Index i = 0; i < kSize; a.end_row(), ++i) {
    for (Index j = 0; j < kSize; ++j) {
      if (i == 0 || j == 0 || i == j) {
        a.columns.push_back(j);
        a.words.push_back(1);
      }
    }
  }
  rpm::Meter meter;
  const rpm::FreeFactors factors = *free_factors(a, meter, {1, INFINITY, 1});
  EXPECT_EQ(factors.pivots.rank, kSize);
  EXPECT_EQ(factors.lower.entries() + factors.upper.entries(), 2 * (kSize - 1));
  EXPECT_EQ(rpm::sparse_determinant(a).words[0], 65521U + 2 - kSize);
}

TEST(SparseAnswers, MisfitsAreRefused) {
  SparseMatrix a(rpm::prime_field(7), 2);
  a.end_row();
  SparseMatrix rational(nullptr, 1);
  rational.end_row();
  EXPECT_THROW(rpm::sparse_determinant(a), std::invalid_argument);
  EXPECT_THROW(rpm::sparse_solve(a, rational), std::invalid_argument);
  EXPECT_THROW(rpm::sparse_solve(a, SparseMatrix(a.field, 1)), std::invalid_argument);
  a.starts.back() = 1;
  EXPECT_THROW(rpm::sparse_minor(a, Profile::kRows), std::invalid_argument);
}

}  // namespace
