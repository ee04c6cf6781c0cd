// ldlt, quasiseparable_orders and stack, against schoolbook algorithms and the definitions.
#include "rpm/structured.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "oracle.hpp"

namespace {

using oracle::Dense, oracle::Random, rpm::Index;

const std::vector<std::uint64_t> kPrimes = {2, 3, 251, 131071, (std::uint64_t{1} << 61) - 1};

Dense block(const Dense& a, Index top, Index left, Index rows, Index cols) {
  Dense result{a.p, rows, cols};
  for (Index t = 0; t < rows * cols; ++t) {
    result.entries[t] = a(top + t / cols, left + t % cols);
  }
  return result;
}

Dense transposed(const Dense& a) {
  Dense result{a.p, a.cols, a.rows};
  for (Index t = 0; t < a.rows * a.cols; ++t) {
    result(t % a.cols, t / a.cols) = a.entries[t];
  }
  return result;
}

// L * D * L^T, with some rows of D in pairs, some on the diagonal and some zero.
Dense planted_symmetric(Random& random, std::uint64_t p, Index n) {
  Dense l = oracle::random_matrix(random, p, n, n, random() % 2 == 0 ? 1 : 0.1);
  Dense d{p, n, n};
  std::vector<Index> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  for (Index k = 0; k < n; ++k) {
    std::fill(&l(k, k), &l(k, k) + (n - k), 0);
    l(k, k) = 1;
  }
  for (Index k = 0; k < n; ++k) {
    const Index i = order[k];
    const Index j = k + 1 < n && random() % 2 == 0 ? order[++k] : i;
    d(i, j) = d(j, i) = random() % 8 == 0 ? 0 : 1 + random() % (p - 1);
    d(j, j) = i != j && random() % 4 == 0 ? 1 : d(j, j);
  }
  return oracle::product(oracle::product(l, d), transposed(l));
}

void check_ldlt(const Dense& a) {
  const Index n = a.rows;
  rpm::Matrix core = oracle::to_core(a, rpm::prime_field(a.p));
  const rpm::SymmetricPivots pivots = rpm::ldlt(core);
  const Dense l = oracle::from_core(core, a.p);
  const Dense entries = oracle::from_core(pivots.entries, a.p);
  Dense d{a.p, n, n};
  oracle::Positions ones;
  for (Index i = 0; i < n; ++i) {
    const Index j = pivots.partners[i];
    d(i, i) = entries(1, i);
    ASSERT_TRUE(d(i, i) == 0 || (a.p == 2 && 0 <= j && j < i));
    if (j >= 0) {
      d(i, j) = entries(0, i);
      ones.emplace_back(i, j);
    }
    for (Index k = i; k < n; ++k) {
      ASSERT_EQ(l(i, k), k == i ? 1U : 0U);
    }
  }
  EXPECT_EQ(ones, oracle::sorted_pivots(oracle::eliminate(a).pivots));
  EXPECT_TRUE(oracle::product(oracle::product(l, d), transposed(l)) == a) << a.p << " " << n;
}

TEST(Structured, DifferentialLdlt) {
  Random random(1);
  for (int round = 0; round < oracle::rounds(); ++round) {
    for (const std::uint64_t p : kPrimes) {
      for (const Index n : {0, 1, 2, 3, 7, 40, 70, 141}) {
        check_ldlt(planted_symmetric(random, p, n));
      }
    }
  }
}

// With the BLAS the update goes by halves, and else it is one product.
TEST(Structured, LdltOnThreadsWithEitherUpdate) {
  Random random(2);
  const Dense a = planted_symmetric(random, 251, 390);
  for (const std::string& kernel : {rpm::kernel(), std::string("blas")}) {
    const oracle::Setting setting(kernel, 3);
    check_ldlt(a);
  }
}

TEST(Structured, LdltRefusesEveryAsymmetry) {
  Random random(3);
  for (const std::uint64_t p : {2, 251}) {
    const Dense a = planted_symmetric(random, p, 70);
    for (Index t = 0; t < 70 * 70; t += 13) {
      Dense b = a;
      b.entries[t] = (b.entries[t] + 1) % p;
      rpm::Matrix core = oracle::to_core(b, rpm::prime_field(p));
      if (t % 71 != 0) {
        EXPECT_THROW(rpm::ldlt(core), std::invalid_argument);
        EXPECT_TRUE(oracle::from_core(core, p) == b);
      }
    }
  }
  rpm::Matrix wide(rpm::prime_field(5), 0, 3);
  EXPECT_THROW(rpm::ldlt(wide), std::invalid_argument);
  EXPECT_THROW(rpm::quasiseparable_orders(wide), std::invalid_argument);
}

TEST(Structured, DifferentialQuasiseparableOrders) {
  Random random(4);
  for (int round = 0; round < oracle::rounds(); ++round) {
    for (const std::uint64_t p : kPrimes) {
      for (const Index n : {0, 1, 2, 5, 33, 90}) {
        const Dense a = oracle::submul(
            oracle::random_matrix(random, p, n, n, 0.004 * static_cast<double>(random() % 8)),
            oracle::random_matrix(random, p, n, 4, 0.5), oracle::random_matrix(random, p, 4, n));
        Index lower = 0;
        Index upper = 0;
        for (Index k = 1; k < n; ++k) {
          lower = std::max(lower, oracle::eliminate(block(a, k, 0, n - k, k)).pivots.rank);
          upper = std::max(upper, oracle::eliminate(block(a, 0, k, k, n - k)).pivots.rank);
        }
        const auto found = rpm::quasiseparable_orders(oracle::to_core(a, rpm::prime_field(p)));
        EXPECT_EQ(std::pair(found.lower, found.upper), std::pair(lower, upper)) << p << " " << n;
      }
    }
  }
}

TEST(Structured, DifferentialStack) {
  Random random(5);
  for (int round = 0; round < 6 * oracle::rounds(); ++round) {
    for (const std::uint64_t p : kPrimes) {
      const auto below = [&](Index end) { return static_cast<Index>(random() % end); };
      const Index m = below(150);
      const Index n = below(150);
      const Index top = below(m + 1);
      const Dense a = oracle::planted(random, p, m, n, below(std::min(m, n) + 1)).first;
      const rpm::FieldPtr field = rpm::prime_field(p);
      rpm::Matrix lu = oracle::to_core(block(a, 0, 0, top, n), field);
      const rpm::Pivots pivots = rpm::pluq(lu);
      const rpm::Eliminated all =
          rpm::stack(lu, pivots, oracle::to_core(block(a, top, 0, m - top, n), field));
      EXPECT_TRUE(oracle::eliminate(a) ==
                  (oracle::Factors{oracle::from_core(all.lu, p), all.pivots}));
    }
  }
}

TEST(Structured, StackRefusesWhatDoesNotFit) {
  const rpm::FieldPtr field = rpm::prime_field(5);
  const rpm::Matrix zero(field, 2, 2);
  for (const rpm::Pivots& pivots : std::vector<rpm::Pivots>{
           {1, {0, 1}, {0, 1}}, {3, {0, 1}, {0, 1}}, {0, {0}, {0, 1}}, {0, {0, 1}, {2, 1}}}) {
    EXPECT_THROW(rpm::stack(zero, pivots, zero), std::invalid_argument);
  }
  EXPECT_THROW(rpm::stack(zero, {0, {0, 1}, {0, 1}}, rpm::Matrix(field, 1, 3)),
               std::invalid_argument);
}

}  // namespace
