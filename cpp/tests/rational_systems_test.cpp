// Determinants and linear systems over Q against FLINT's, and the parts that they are made of.
#include <gtest/gtest.h>

#include <random>

#include "images/random_primes.hpp"
#include "kernels/kernel.hpp"
#include "oracle.hpp"
#include "rational/determinant.hpp"
#include "rational/lifting/certificate.hpp"
#include "rational/lifting/lifting.hpp"
#include "rational/numbers/hadamard.hpp"

namespace rpm {
namespace {

// The dispatcher's own choice, and then each method.
template <class Method, std::size_t kCount>
std::vector<const Method*> each_of(const std::array<const Method*, kCount>& methods) {
  std::vector<const Method*> all = {nullptr};
  all.insert(all.end(), methods.begin(), methods.end());
  return all;
}

template <class Method>
const char* name_of(const Method* method) {
  return method == nullptr ? "the dispatcher" : method->name;
}

void check_determinant(fmpq* expected, const RationalMatrix& square) {
  fmpq_mat_det(expected, square.get());
  for (const DeterminantMethod* method : each_of(kDeterminantMethods)) {
    const RationalMatrix found(1, 1);
    rational_determinant(found.at(0, 0), square.get(), method);
    ASSERT_TRUE(fmpq_equal(found.at(0, 0), expected)) << name_of(method);
  }
}

class LinearSystems : public testing::Test {
 protected:
  Index below(Index limit) { return static_cast<Index>(generator_() % limit); }

  void draw(fmpz* x, Index bits) {
    fmpz_zero(x);
    for (Index done = 0; done < bits; done += 32) {
      const Index count = std::min<Index>(32, bits - done);
      fmpz_mul_2exp(x, x, count);
      fmpz_add_ui(x, x, generator_() >> (64 - count));
    }
    fmpz_mul_si(x, x, 1 - 2 * below(2));
  }

  void fill(RationalMatrix& a, Index bits, Index denominators = 1) {
    for (Index i = 0; i < fmpq_mat_nrows(a.get()); ++i) {
      for (Index j = 0; j < fmpq_mat_ncols(a.get()); ++j) {
        draw(fmpq_numref(a.at(i, j)), bits);
        fmpz_set_si(fmpq_denref(a.at(i, j)), 1 + below(denominators));
        fmpq_canonicalise(a.at(i, j));
      }
    }
  }

  // Checks the determinant of a square matrix, and its systems with some more equations.
  void check(RationalMatrix& square, Index sides, Index side_bits,
             const std::vector<const SolveMethod*>& methods = each_of(kSolveMethods)) {
    const RationalMatrix determinant(1, 1);
    ASSERT_NO_FATAL_FAILURE(check_determinant(determinant.at(0, 0), square));
    for (const SolveMethod* method : methods) {
      ASSERT_NO_FATAL_FAILURE(
          check_systems(square, fmpq_is_zero(determinant.at(0, 0)) != 0, sides, side_bits, method))
          << name_of(method);
    }
  }

 private:
  void check_systems(RationalMatrix& square, bool is_singular, Index sides, Index side_bits,
                     const SolveMethod* method) {
    const Index n = fmpq_mat_nrows(square.get());
    RationalMatrix top(n, sides);
    fill(top, side_bits, 1 + 9 * below(2));
    RationalMatrix x(n, sides);
    if (is_singular) {
      EXPECT_THROW(rational_solve(x.get(), square.get(), top.get(), method), std::invalid_argument);
      return;
    }
    const Index m = n + below(3);
    RationalMatrix combination(m, n);
    fill(combination, 3);
    for (Index t = 0; t < n * n; ++t) {
      fmpq_set_si(combination.at(t / n, t % n), t / n == t % n ? 1 : 0, 1);
    }
    RationalMatrix a(m, n);
    RationalMatrix b(m, sides);
    fmpq_mat_mul(a.get(), combination.get(), square.get());
    fmpq_mat_mul(b.get(), combination.get(), top.get());
    ASSERT_TRUE(rational_solve(x.get(), a.get(), b.get(), method));
    RationalMatrix expected(n, sides);
    fmpq_mat_solve_fraction_free(expected.get(), square.get(), top.get());
    ASSERT_TRUE(fmpq_mat_equal(x.get(), expected.get()));
    if (m > n && sides > 0) {  // a contradiction that the first digits do not show
      Integer hidden(static_cast<slong>(next_prime(kNarrowPrimes)));
      fmpz_pow_ui(hidden, hidden, below(40));
      fmpq* const entry = b.at(m - 1, below(sides));
      fmpq_add_fmpz(entry, entry, hidden);
      ASSERT_FALSE(rational_solve(x.get(), a.get(), b.get(), method));
      ASSERT_TRUE(fmpq_mat_equal(x.get(), expected.get()));
    }
  }

  std::mt19937_64 generator_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
};

TEST_F(LinearSystems, DifferentialAgainstFlint) {
  for (int trial = 0; trial < 150 * oracle::rounds(); ++trial) {
    const oracle::Setting setting(kernels()[trial % kernels().size()]);
    const Index n = below(trial % 3 == 0 ? 36 : 14);
    RationalMatrix a(n, n);
    fill(a, std::array{1, 7, 22, 23, 62, 64, 130}[below(7)], below(4) == 0 ? 20 : 1);
    ASSERT_NO_FATAL_FAILURE(check(a, below(8), below(5) == 0 ? 900 : 1 + below(30))) << trial;
  }
}

// Entries with many factors 2 make the shifts long, and zeros move the pivots.
TEST_F(LinearSystems, DifferentialOnLimbs) {
  for (int trial = 0; trial < 400 * oracle::rounds(); ++trial) {
    const Index n = below(13);
    RationalMatrix a(n, n);
    fill(a, std::array{1, 7, 31, 62, 63, 64, 130}[below(7)], below(6) == 0 ? 20 : 1);
    for (Index t = 0; t < n * n && trial % 3 > 0; ++t) {
      fmpq* const entry = a.at(t / n, t % n);
      trial % 3 == 1 ? fmpq_mul_2exp(entry, entry, below(70)) : fmpq_mul_ui(entry, entry, below(2));
    }
    ASSERT_NO_FATAL_FAILURE(check(a, below(4), below(5) == 0 ? 200 : 1 + below(30))) << trial;
  }
}

TEST_F(LinearSystems, ManySidesAndLongNumbers) {
  RationalMatrix a(14, 14);
  fill(a, 6);
  check(a, 2 * tuning::kLiftBatch + 5, 5);
  check(a, 4, 23 * Lifting::kLongestFactor + 100, {&kSolveByLifting});
  fill(a, 2000);
  check(a, 4, 23 * Lifting::kLongestFactor + 100, {&kSolveByLifting});
}

TEST_F(LinearSystems, SubstitutionUndoesATriangularProduct) {
  for (const Index n : {0, 1, 2, 9, 33}) {
    for (const bool is_lower : {false, true}) {
      RationalMatrix t(n, n);
      fill(t, 20, 9);
      for (Index i = 0; i < n; ++i) {
        fmpq_set_si(t.at(i, i), 2 * i - 7, 2);
        for (Index j = 0; j < i; ++j) {
          fmpq_zero(is_lower ? t.at(j, i) : t.at(i, j));
        }
      }
      RationalMatrix x(n, 3);
      fill(x, 70, 9);
      RationalMatrix b(n, 3);
      fmpq_mat_mul(b.get(), t.get(), x.get());
      substitute(b.get(), t.get(), is_lower);
      EXPECT_TRUE(fmpq_mat_equal(b.get(), x.get())) << n << " " << is_lower;
    }
  }
}

TEST_F(LinearSystems, ThreadsShareTheLifting) {
  RationalMatrix a(40, 40);
  fill(a, 80);
  EXPECT_TRUE(oracle::shares_work([&] { check(a, 150, 5, {&kSolveByLifting}); }));
}

// The determinant is a multiple of the first primes, or has a large square factor, or is zero.
TEST_F(LinearSystems, DeterminantsBuiltToFool) {
  constexpr Index kSize = 40;
  for (Index trial = 0; trial < 9; ++trial) {
    RationalMatrix left(kSize, kSize);
    RationalMatrix right(kSize, kSize);
    fill(left, 4);
    fill(right, 4);
    Prime p = kNarrowPrimes;
    for (Index k = 0; k <= trial; ++k) {
      p = next_prime(p);
      for (Index t = 0; t < kSize * (1 + trial % 2); ++t) {
        fmpq* const entry = right.at(t / kSize, t % kSize);
        fmpq_mul_ui(entry, entry, trial == 8 ? 0 : p);
      }
    }
    RationalMatrix a(kSize, kSize);
    fmpq_mat_mul(a.get(), left.get(), right.get());
    ASSERT_NO_FATAL_FAILURE(check(a, 3, 5)) << trial;
  }
}

// Many zeros move the pivots, and so the sign. Lengths cross the limit of the residues that are
// combined one at a time.
TEST_F(LinearSystems, SmallDeterminants) {
  for (Index trial = 0; trial < 700; ++trial) {
    const Index n = trial % 15;
    RationalMatrix a(n, n);
    for (Index t = 0; t < n * n; ++t) {
      fmpz* const entry = fmpq_numref(a.at(t / n, t % n));
      fmpz_set_si(entry, below(3) == 0 ? below(7) - 3 : below(4) / 3);
      fmpz_mul_2exp(entry, entry, trial % 2 * below(trial % 7 == 0 ? 140 : 1 + 70 / n));
    }
    ASSERT_NO_FATAL_FAILURE(check_determinant(RationalMatrix(1, 1).at(0, 0), a)) << trial;
  }
}

TEST(Primes, NoneIsSkippedAmongThoseThatAreKept) {
  for (Prime p = kNarrowPrimes + 50; p > kNarrowPrimes - 40 * tuning::kKeptPrimes; --p) {
    ASSERT_EQ(next_prime(p), oracle::prime_at_most(p - 1));
  }
}

TEST_F(LinearSystems, DigitsGoBothWays) {
  const Prime p = next_prime(kNarrowPrimes);
  Radix radix(p);
  Meter meter;
  std::vector<Digit> digits;
  Integer x;
  Integer y;
  for (Index trial = 0; trial < 600; ++trial) {
    fmpz_set_ui(x, p);
    fmpz_pow_ui(x, x, trial / 10 * (trial > 550 ? 20 : 1));
    fmpz_tdiv_q_2exp(x, x, trial % 2);  // every digit is at its extreme
    fmpz_add_si(x, x, trial % 5 - 2);
    trial % 3 == 0 ? fmpz_neg(x, x) : trial % 7 == 0 ? draw(x, trial * 9) : void();
    radix.split(digits, x, meter);
    EXPECT_LE(digits.size(), radix.digits_for(static_cast<Index>(fmpz_bits(x))));
    for (const Digit digit : digits) {
      ASSERT_LE(std::abs(digit), p / 2);
    }
    radix.join(y, digits.data(), static_cast<Index>(digits.size()), 1, meter);
    ASSERT_TRUE(fmpz_equal(x, y)) << trial;
  }
}

TEST(Digits, ProductsHoldAtTheirOverflowBound) {
  constexpr Index kRows = 6;
  constexpr Index kLargest = DigitKernel::kLargestDigit - 1;  // odd, so that every bit counts
  for (const Kernel& kernel : usable_kernels()) {
    for (const Index depth : {DigitKernel::kDeepest, 2 * DigitKernel::kDeepest + 1, Index{4099}}) {
      const std::vector<double> a(kRows * depth, kLargest);
      const std::vector<float> b(depth * DigitKernel::kPanel, -kLargest);
      std::vector<std::int64_t> c(kRows * DigitKernel::kPanel, 1);
      kernel.routines->digits.submul(c.data(), DigitKernel::kPanel, a.data(), b.data(), kRows,
                                     depth);
      EXPECT_EQ(c, std::vector<std::int64_t>(c.size(), 1 + depth * kLargest * kLargest));
    }
  }
}

// With h = (p^length - 1) / 2, every digit of the first row of A and of the solution, which are all
// h, is (p - 1) / 2. Without carries, a digit of the residual would sum n * length products of
// 2^44.
TEST(Digits, TheResidualHoldsPastItsOverflowBound) {
  constexpr Index kSize = 1024;
  constexpr Index kLength = 520;
  static_assert(kSize * kLength > Index{1} << 19);
  const Session session;
  const Prime p = next_prime(kNarrowPrimes);
  Integer h(static_cast<slong>(p));
  fmpz_pow_ui(h, h, kLength);
  fmpz_tdiv_q_2exp(h, h, 1);
  IntegerMatrix a(kSize, kSize);
  IntegerMatrix b(1, kSize);
  for (Index t = 0; t < kSize * kSize; ++t) {
    const Index i = t / kSize;
    const Index j = t % kSize;
    i == 0 ? fmpz_set(a.at(i, j), h) : fmpz_set_si(a.at(i, j), i == j ? 1 : 0);
    fmpz_addmul(b.at(0, i), a.at(i, j), h);
  }
  Meter meter;
  LiftingSystem system(a, eliminate_modulo(a, p, {}), meter);
  Lifting lifting(system, b, 0, 1, Integer(1), meter);
  for (Index step = 0; step < kLength + 3; ++step) {
    ASSERT_TRUE(lifting.step());
  }
  Integer x;
  lifting.get(x, 0, 0, meter);
  EXPECT_TRUE(fmpz_equal(x, h));
}

// Small entries and a small prime make many outcomes wrong. The certificate must tell which.
TEST_F(LinearSystems, DifferentialCertificates) {
  const Session session;
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 3000 * oracle::rounds(); ++trial) {
    const Options options{trial % 4 == 0 ? Search::kProduct : Search::kLexicographic};
    const Index m = 1 + below(7);
    const Index n = 1 + below(7);
    IntegerMatrix a(m, n);
    oracle::Dense small{3, m, n};
    oracle::Dense large{1000000007, m, n};
    Doubt doubt(m, n, options);
    for (Index t = 0; t < m * n; ++t) {
      const Index entry = below(2) * below(below(6) == 0 ? 4 : 3);
      *a.at(t / n, t % n) = entry;
      small.entries[t] = entry % 3;
      large.entries[t] = entry;
    }
    doubt.mark_nonzeros([&](Index i, Index j) { return *a.at(i, j) != 0; });
    const Pivots image = oracle::eliminate(small, options).pivots;
    const bool right = same_pivots(image, oracle::eliminate(large, options).pivots);
    const std::vector<double> bits = minor_bits(a, image, doubt.steps(image));
    ASSERT_EQ(
        bits.empty() ||
            Certificate(a, image, options, doubt, bits, INFINITY).advance(INFINITY) == Turn::kWon,
        right)
        << trial;
    ++seen[right ? 1 : 0];
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 300);
}

TEST(RandomPrimes, AreAsManyAsTheBoundSays) {
  constexpr int kBits = 17;
  double count = 0;
  for (Prime n = 1 << (kBits - 1); n < 1 << kBits; ++n) {
    count += is_prime(n) ? 1 : 0;
  }
  // A number of 160 bits has at most 10 such factors.
  EXPECT_LE(confidence_of_prime(kBits, 160), std::log2(count / 10));
  EXPECT_GE(confidence_of_prime(kBits, 160), std::log2(count / 10) - 1);
  Entropy entropy;
  for (const auto& [bits, cost] : tuning::kRandomPrimeSizes) {
    const Prime p = entropy.prime(bits);
    EXPECT_TRUE(is_prime(p) && p >> (bits - 1) == 1) << p;
  }
}

TEST(RationalOperations, RefuseShapesThatDoNotFit) {
  RationalMatrix wide(2, 3);
  RationalMatrix square(2, 2);
  EXPECT_THROW(rational_determinant(square.at(0, 0), wide.get()), std::invalid_argument);
  EXPECT_THROW(rational_solve(square.get(), wide.get(), square.get()), std::invalid_argument);
  EXPECT_THROW(take(square.get(), wide.get(), {0}, {0}), std::invalid_argument);
  EXPECT_THROW(transpose(square.get(), square.get()), std::invalid_argument);
  EXPECT_THROW(submul(square.get(), wide.get(), wide.get()), std::invalid_argument);
}

}  // namespace
}  // namespace rpm
