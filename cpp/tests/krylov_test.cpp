// Characteristic and minimal polynomials of planted Frobenius forms under random similarities.
#include "rpm/krylov.hpp"

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

#include "oracle.hpp"

namespace {

using oracle::Dense;
using oracle::Random;
using rpm::Index;
using Polynomial = std::vector<std::uint64_t>;

Polynomial times(const Polynomial& f, const Polynomial& g, std::uint64_t p) {
  Polynomial h(f.size() + g.size() - 1);
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t j = 0; j < g.size(); ++j) {
      h[i + j] = oracle::sub(h[i + j], oracle::mul(oracle::sub(0, f[i], p), g[j], p), p);
    }
  }
  return h;
}

// Each invariant factor is the one before times a polynomial of that degree, and is repeated.
struct Step {
  Index degree;
  Index copies;
};

struct Planted {
  Dense a;
  Polynomial characteristic{1};
  Polynomial minimal{1};
};

Planted plant(Random& random, std::uint64_t p, const std::vector<Step>& steps, bool nilpotent,
              Index mixes) {
  Index n = 0;
  Index degree = 0;
  for (const Step& step : steps) {
    n += (degree += step.degree) * step.copies;
  }
  Planted result{{p, n, n}};
  Dense& a = result.a;
  Index at = 0;
  for (const Step& step : steps) {
    Polynomial factor(step.degree + 1, 1);
    for (Index k = 0; k < step.degree; ++k) {
      factor[k] = nilpotent ? 0 : random() % p;
    }
    result.minimal = times(result.minimal, factor, p);
    const auto size = static_cast<Index>(result.minimal.size()) - 1;
    for (Index copy = 0; copy < step.copies; ++copy, at += size) {
      result.characteristic = times(result.characteristic, result.minimal, p);
      for (Index k = 0; k < size; ++k) {
        a(at + size - 1, at + k) = oracle::sub(0, result.minimal[k], p);
        if (k > 0) {
          a(at + k - 1, at + k) = 1;
        }
      }
    }
  }
  for (Index t = 0; t < mixes * n; ++t) {
    const auto i = static_cast<Index>(random() % n);
    const auto j = static_cast<Index>(random() % n);
    const std::uint64_t c = i == j ? 0 : 1 + random() % (p - 1);
    for (Index k = 0; k < n; ++k) {
      a(i, k) = oracle::sub(a(i, k), oracle::mul(c, a(j, k), p), p);
    }
    for (Index k = 0; k < n; ++k) {
      a(k, j) = oracle::sub(a(k, j), oracle::mul(oracle::sub(0, c, p), a(k, i), p), p);
    }
  }
  return result;
}

void check(const Planted& planted) {
  const std::uint64_t p = planted.a.p;
  const rpm::Matrix a = oracle::to_core(planted.a, rpm::prime_field(p));
  EXPECT_EQ(oracle::from_core(rpm::charpoly(a), p).entries, planted.characteristic);
  EXPECT_EQ(oracle::from_core(rpm::minpoly(a), p).entries, planted.minimal);
  EXPECT_EQ(oracle::from_core(a, p), planted.a);
}

const std::vector<std::uint64_t> kPrimes = {2, 3, 65521, 8388593, 0xFFFFFFFFFFFFFFC5};

TEST(Krylov, DifferentialOnSmallFrobeniusForms) {
  Random random(1);
  for (int round = 0; round < 600 * oracle::rounds(); ++round) {
    SCOPED_TRACE(round);
    std::vector<Step> steps(random() % 4);
    for (Step& step : steps) {
      step = {static_cast<Index>(1 + random() % 4), static_cast<Index>(1 + random() % 3)};
    }
    const std::uint64_t p = kPrimes[round % 2 == 0 ? 0 : random() % kPrimes.size()];
    check(plant(random, p, steps, random() % 3 == 0, static_cast<Index>(random() % 5)));
  }
}

TEST(Krylov, SpinsManyVectorsTogether) {
  Random random(2);
  const std::vector<std::vector<Step>> shapes = {{{130, 1}},         {{65, 2}},
                                                 {{3, 45}},          {{1, 70}, {69, 1}},
                                                 {{1, 60}, {1, 40}}, {{1, 50}, {2, 9}, {30, 2}}};
  for (const std::uint64_t p : kPrimes) {
    for (std::size_t k = 0; k < shapes.size(); ++k) {
      SCOPED_TRACE(testing::Message() << "p = " << p << ", shape " << k);
      check(plant(random, p, shapes[k], k % 2 == p % 2, k == 5 ? 1 : 5));
    }
  }
  check(plant(random, 2, {{1, 200}, {1, 50}, {200, 1}}, false, 6));
}

TEST(Krylov, UsesThreadsAndCanBeInterrupted) {
  Random random(3);
  const Planted planted = plant(random, kPrimes.back(), {{200, 1}}, false, 4);
  EXPECT_TRUE(oracle::shares_work([&] { check(planted); }));
  const std::uint64_t p = kPrimes.back();
  const rpm::Matrix large =
      oracle::to_core(oracle::random_matrix(random, p, 1500, 1500), rpm::prime_field(p));
  const rpm::Monitor monitor([](void*, double) { return false; }, nullptr);
  EXPECT_THROW(rpm::charpoly(large), rpm::Interrupted);
  EXPECT_THROW(rpm::minpoly(large), rpm::Interrupted);
}

TEST(Krylov, RefusesWhatIsNotSquare) {
  const rpm::Matrix a(rpm::prime_field(5), 2, 3);
  EXPECT_THROW(rpm::charpoly(a), std::invalid_argument);
  EXPECT_THROW(rpm::minpoly(a), std::invalid_argument);
  EXPECT_THROW(rpm::charpoly(rpm::Matrix()), std::invalid_argument);
}

}  // namespace
