// Pivots of matrices of polynomials in x and y whose answers are known, on each ground.
#include <gtest/gtest.h>

#include "polynomial/pivots.hpp"
#include "rational/modular/eliminations.hpp"

namespace rpm {
namespace {

struct Term {
  slong coefficient;
  std::uint64_t x = 0;
  std::uint64_t y = 0;
};
using Terms = std::vector<Term>;

// The entries of a 2 x 2 matrix, by rows, and then the relation if there is one.
Verdict verdict_of(std::uint64_t characteristic, const std::vector<Terms>& entries,
                   const Demand& demand = {}) {
  PolynomialMatrix a{2, 2, characteristic, 2, {}, {}};
  std::vector<slong> numbers;
  for (Index place = 0; place < static_cast<Index>(entries.size()); ++place) {
    for (const auto& [coefficient, x, y] : entries[place]) {
      a.terms.push_back({place / 2, place % 2, static_cast<Index>(numbers.size())});
      a.exponents.insert(a.exponents.end(), {x, y});
      numbers.push_back(coefficient);
    }
  }
  const RationalMatrix coefficients(1, static_cast<Index>(numbers.size()));
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    fmpq_set_si(coefficients.at(0, static_cast<Index>(k)), numbers[k], 1);
  }
  a.coefficients = coefficients.get();
  return prove_pivots(a, {}, demand);
}

TEST(Polynomials, EachGroundProvesADeficientRank) {
  for (const std::uint64_t p : {0, 2, 3, 101}) {
    for (const Terms& relation :
         {Terms{}, p == 2 ? Terms{{1, 2}, {1, 1}, {1}} : Terms{{1, 2}, {p == 3 ? 1 : 2}}}) {
      for (const std::string_view name : {kCounting, kChance}) {
        const Verdict verdict =
            verdict_of(p, {{{1, 1}}, {{1, 0, 3}}, {{1, 1, 1}}, {{1, 0, 4}}, relation},
                       {Proof::kOptional, INFINITY, name});
        EXPECT_EQ(verdict.finding.value().pivots.rank, 1) << p;
        EXPECT_EQ(verdict.ground, name) << p;
      }
    }
  }
}

TEST(Polynomials, AMultipleOfTheFirstPrimesIsNotTakenForZero) {
  const Prime p = next_prime(kNarrowPrimes);
  const auto hidden = static_cast<slong>(p * next_prime(p));
  for (const std::string_view name : {kCounting, kChance}) {
    const Verdict verdict = verdict_of(0, {{{1}}, {{1, 1}}, {{1}}, {{1, 1}, {hidden, 0, 1}}},
                                       {Proof::kOptional, INFINITY, name});
    EXPECT_EQ(verdict.finding.value().pivots.rank, 2);
  }
}

// x y^2 + x y + 1 has no point over GF(2), and x^2 + y^2 only one in odd degrees over GF(3).
TEST(Polynomials, PointsAreFoundInLargerFields) {
  for (int trial = 0; trial < 20; ++trial) {
    EXPECT_TRUE(verdict_of(2, {{{1}}, {}, {}, {{1}}, {{1, 1, 2}, {1, 1, 1}, {1}}}).finding);
    EXPECT_TRUE(verdict_of(3, {{{1, 1}}, {}, {}, {{1, 0, 1}}, {{1, 2}, {1, 0, 2}}}).finding);
  }
}

TEST(Polynomials, TheSearchEndsUnderARelationWithNoRoot) {
  const Verdict verdict = verdict_of(5, {{{1}}, {}, {}, {{1}}, {{5, 1}, {1}}});
  EXPECT_TRUE(!verdict.finding && std::isinf(verdict.cost));
}

}  // namespace
}  // namespace rpm
