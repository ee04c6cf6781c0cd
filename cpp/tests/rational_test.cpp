#include "rpm/rational.hpp"

#include <flint/nmod_mat.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <random>
#include <stdexcept>

#include "oracle.hpp"
#include "rational/factors.hpp"
#include "rational/modular/eliminations.hpp"
#include "rational/numbers/hadamard.hpp"
#include "rational/numbers/scaled_matrix.hpp"
#include "rational/pivots.hpp"

namespace rpm {
namespace {

std::array<Index, 3> key(Search search, Index i, Index j) {
  switch (search) {
    case Search::kLexicographic:
      return {i, j, 0};
    case Search::kReverseLexicographic:
      return {j, i, 0};
    case Search::kProduct:
      return {std::max(i, j), i, j};
    case Search::kRow:
      return {i, -j, 0};
    default:
      return {j, -i, 0};
  }
}

void move_to(std::vector<Index>& order, Index k, Index from, Move move) {
  for (Index t = move == Move::kRotation ? k : from; t <= from; ++t) {
    std::swap(order[move == Move::kRotation ? t : k], order[from]);
  }
}

// The elimination as it is defined. Entries stay where they are, and only the orders move.
Pivots textbook(fmpq_mat_t a, const Options& options) {
  const Index m = fmpq_mat_nrows(a);
  const Index n = fmpq_mat_ncols(a);
  Pivots p{0, std::vector<Index>(m), std::vector<Index>(n)};
  std::iota(p.rows.begin(), p.rows.end(), 0);
  std::iota(p.cols.begin(), p.cols.end(), 0);
  const auto at = [&](Index i, Index j) { return fmpq_mat_entry(a, p.rows[i], p.cols[j]); };
  for (Index& k = p.rank;; ++k) {
    Index row = -1;
    Index col = -1;
    for (Index t = 0; t < (m - k) * (n - k); ++t) {
      const Index i = k + t / (n - k);
      const Index j = k + t % (n - k);
      if (fmpq_is_zero(at(i, j)) == 0 &&
          (row < 0 || key(options.search, i, j) < key(options.search, row, col))) {
        row = i;
        col = j;
      }
    }
    if (row < 0) {
      return p;
    }
    move_to(p.rows, k, row, options.row_move);
    move_to(p.cols, k, col, options.column_move);
    for (Index i = k + 1; i < m; ++i) {
      fmpq_div(at(i, k), at(i, k), at(k, k));
      for (Index j = k + 1; j < n; ++j) {
        fmpq_submul(at(i, j), at(i, k), at(k, j));
      }
    }
  }
}

void expect_same(const Pivots& found, const Pivots& expected) {
  ASSERT_EQ(found.rank, expected.rank);
  ASSERT_EQ(found.rows, expected.rows);
  ASSERT_EQ(found.cols, expected.cols);
}

// How often each way of proving was the one that settled a doubt.
using Grounds = std::map<std::string_view, int>;

// By the dispatchers, and then by each method alone.
void check(RationalMatrix& a, const Options& options = {}, Grounds* grounds = nullptr) {
  const Index m = fmpq_mat_nrows(a.get());
  const Index n = fmpq_mat_ncols(a.get());
  RationalMatrix expected(m, n);
  fmpq_mat_set(expected.get(), a.get());
  const Pivots pivots = rational_pivots(a.get(), options);
  ASSERT_NO_FATAL_FAILURE(expect_same(pivots, textbook(expected.get(), options)));
  for (const std::string_view name :
       {"", "counting", "chance", "limbs", "certificate", "primitive"}) {
    const Verdict verdict = prove_pivots(a.get(), options, {Proof::kOptional, INFINITY, name});
    if (!verdict.finding) {  // only these two serve some strategies and sizes alone
      ASSERT_TRUE(name == "limbs" || name == "certificate") << name;
      continue;
    }
    ASSERT_NO_FATAL_FAILURE(expect_same(verdict.finding->pivots, pivots)) << name;
    ASSERT_TRUE(name.empty() || verdict.ground == name || verdict.ground == kNoDoubt) << name;
    ASSERT_EQ(verdict.finding->proved, verdict.ground != kChance);
    if (grounds != nullptr) {
      ++(*grounds)[verdict.ground];
    }
  }
  for (const std::string_view name : {"", "limbs", "primes", "primitive"}) {
    RationalMatrix lu(m, n);
    rational_factors(lu.get(), a.get(), pivots, name);
    for (Index t = 0; t < m * n; ++t) {
      ASSERT_TRUE(
          fmpq_equal(lu.at(t / n, t % n), expected.at(pivots.rows[t / n], pivots.cols[t % n])))
          << name << " at " << t / n << ", " << t % n;
    }
  }
}

Options strategy(int index) {
  return {static_cast<Search>(index % 5), static_cast<Move>(index / 5 % 2),
          static_cast<Move>(index / 10 % 2)};
}

// x <- x times the first `count` primes after `start`.
void multiply_by_primes(fmpz* x, Prime start, Index count) {
  for (Prime p = start; count > 0; --count) {
    p = next_prime(p);
    fmpz_mul_ui(x, x, p);
  }
}

class Rational : public testing::Test {
 protected:
  Index below(Index limit) { return static_cast<Index>(generator_() % limit); }

  // Adds `rank` products of a column and a row that start with zeros. One entry in `sparsity` is
  // drawn; it has `digits` digits, and a denominator up to `denominators`.
  void plant(RationalMatrix& a, Index rank, int digits, Index denominators, Index sparsity = 1) {
    const Index m = fmpq_mat_nrows(a.get());
    const Index n = fmpq_mat_ncols(a.get());
    const auto draw = [&](RationalMatrix& v, Index count) {
      for (Index t = below(count) * below(2); t < count; t += 1 + below(2 * sparsity - 1)) {
        fmpq* const x = v.at(0, t);
        for (int digit = 0; digit < digits; ++digit) {
          fmpz_mul_ui(fmpq_numref(x), fmpq_numref(x), 10);
          fmpz_add_si(fmpq_numref(x), fmpq_numref(x), below(19) - 9);
        }
        fmpz_set_si(fmpq_denref(x), 1 + below(denominators));
        fmpq_canonicalise(x);
      }
    };
    for (Index k = 0; k < rank; ++k) {
      RationalMatrix column(1, m);
      RationalMatrix row(1, n);
      draw(column, m);
      draw(row, n);
      for (Index t = 0; t < m * n; ++t) {
        fmpq_addmul(a.at(t / n, t % n), column.at(0, t / n), row.at(0, t % n));
      }
    }
  }

  // Adds to one entry a number that the first primes of both sizes take for zero.
  void hide(RationalMatrix& a, Index narrow, Index wide) {
    Integer x(1);
    multiply_by_primes(x, kNarrowPrimes, narrow);
    multiply_by_primes(x, kWidePrimes, wide);
    fmpq* const entry = a.at(below(fmpq_mat_nrows(a.get())), below(fmpq_mat_ncols(a.get())));
    fmpq_add_fmpz(entry, entry, x);
  }

 private:
  std::mt19937_64 generator_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
};

TEST_F(Rational, DifferentialOnSmallMatrices) {
  Grounds grounds;
  for (int trial = 0; trial < 1500 * oracle::rounds(); ++trial) {
    RationalMatrix a(1 + below(7), 1 + below(7));
    plant(a, below(9), below(4) == 0 ? 40 : 1, 1 + 5 * below(2), 1 + below(2));
    for (Index count = below(3); count > 0; --count) {
      hide(a, 1 + below(30), below(3));
    }
    if (below(8) == 0) {
      multiply_by_primes(fmpq_denref(a.at(0, 0)), kNarrowPrimes, 2);
      fmpq_canonicalise(a.at(0, 0));
    }
    ASSERT_NO_FATAL_FAILURE(check(a, strategy(trial % 3 == 0 ? 0 : trial), &grounds)) << trial;
  }
  for (const char* name : {"counting", "chance", "limbs", "certificate", "primitive"}) {
    EXPECT_GT(grounds[name], 100) << name;
  }
}

TEST_F(Rational, DifferentialOnDenseMatrices) {
  for (int trial = 0; trial < 5 * oracle::rounds(); ++trial) {
    RationalMatrix a(40 + below(10), 40 + below(10));
    plant(a, trial % 3 == 0 ? 70 : 25, 1 + trial % 2, 1 + trial % 4);
    hide(a, trial % 5, 0);
    check(a, strategy(3 * trial));
  }
}

// Too large to be tiny, so that the elimination on limbs follows one modulo a prime.
TEST_F(Rational, DifferentialOnLimbs) {
  for (int trial = 0; trial < 12 * oracle::rounds(); ++trial) {
    RationalMatrix a(12 + below(14), 12 + below(14));
    plant(a, 5 + below(20), 1 + 9 * below(2), 1 + trial % 2, 1 + trial % 3);
    hide(a, trial % 4, 0);
    ASSERT_NO_FATAL_FAILURE(check(a)) << trial;
  }
}

TEST_F(Rational, ThreadsShareThePrimes) {
  RationalMatrix a(60, 66);
  plant(a, 45, 12, 1);
  EXPECT_TRUE(oracle::shares_work([&] { check(a); }));
}

TEST_F(Rational, SparseMatrices) {
  for (int trial = 0; trial < 6; ++trial) {
    RationalMatrix a(70, 60);
    plant(a, 40, 10, 1, 25);
    hide(a, trial, trial % 3);
    check(a, strategy(7 * trial));
  }
}

TEST_F(Rational, HugeEntries) {
  for (int trial = 0; trial < 6; ++trial) {
    RationalMatrix a(4, 5);
    plant(a, 3 + trial % 3, 2600, 1 + 999 * (trial % 2), 1 + trial / 3);
    hide(a, 10 * trial, 10 * trial);
    check(a, strategy(trial));
  }
}

// The last columns are short combinations of the first, whose minors are long. Estimates favour
// counting, and the certificate ends first all the same.
TEST_F(Rational, ShortRelationsWinTheirTurn) {
  constexpr Index kRank = 60;
  RationalMatrix a(2 * kRank, 2 * kRank);
  for (Index i = 0; i < 2 * kRank; ++i) {
    for (Index j = 0; j < kRank; ++j) {
      fmpq_set_si(a.at(i, j), below(Index{1} << 40), 1);
    }
    for (Index j = 0; j < kRank; ++j) {
      fmpq_sub(a.at(i, kRank + j), a.at(i, j), a.at(i, (j + 1) % kRank));
    }
  }
  const auto cost_of = [&](std::string_view name) {
    return prove_pivots(a.get(), {}, {Proof::kRequired, 0, name}).cost;
  };
  ASSERT_LT(cost_of("counting"), cost_of("certificate"));
  const Verdict verdict = prove_pivots(a.get(), {}, {});
  EXPECT_EQ(verdict.ground, "certificate");
  EXPECT_EQ(verdict.finding->pivots.rank, kRank);
}

// Each shortcut is stopped many times, and must end with the true pivots, or refute the outcome.
TEST_F(Rational, ShortcutsGoOnAfterEachTurn) {
  const Session session;
  const Options options;
  std::array<int, 3> seen{};
  for (int trial = 0; trial < 60; ++trial) {
    RationalMatrix given(12 + below(10), 12 + below(10));
    plant(given, 4 + below(8), 1 + 12 * below(2), 1);
    hide(given, trial % 3 == 0 ? 1 : 0, trial % 2);
    Meter meter;
    const ScaledMatrix scaled(given.get(), meter);
    const IntegerMatrix& a = scaled.integers;
    Doubt doubt(a.rows(), a.cols(), options);
    doubt.mark_nonzeros([&](Index i, Index j) { return *a.at(i, j) != 0; });
    const ModularElimination image = eliminate_modulo(a, next_prime(kNarrowPrimes), options);
    const Outcome outcome{image.pivots, doubt.steps(image.pivots), 0};
    const std::vector<double> bits = minor_bits(a, image.pivots, outcome.steps);
    const Pivots expected = textbook(given.get(), options);
    for (const auto plan : {pivots_by_certificate, pivots_by_primitive_rows}) {
      Pivots proved = outcome.pivots;
      Turn turn = outcome.steps == 0 ? Turn::kWon : Turn::kUnfinished;
      const Rival rival =
          turn == Turn::kWon ? Rival{}
                             : plan({a, options, doubt, outcome, bits, image, 1, proved, INFINITY});
      for (Index budget = 1000; turn == Turn::kUnfinished; budget += budget / 8) {
        turn = rival.advance(static_cast<double>(budget));
        ++seen[static_cast<int>(turn)];
      }
      ASSERT_EQ(same_pivots(proved, expected), turn == Turn::kWon) << trial << " " << rival.name;
    }
  }
  EXPECT_GT(*std::min_element(seen.begin(), seen.end()), 5);
}

// Modulo each of the first primes the pivot is elsewhere, and the bound is the missed entry itself.
TEST_F(Rational, TheBoundIsReached) {
  for (Index count = 1; count <= 40; ++count) {
    RationalMatrix a(2, 2);
    for (Index t = 0; t < 4; ++t) {
      fmpq_one(a.at(t / 2, t % 2));
    }
    multiply_by_primes(fmpq_numref(a.at(0, 0)), kNarrowPrimes, count);
    check(a);
    fmpq_add_si(a.at(0, 0), a.at(0, 0), 1);  // now it is the determinant that they divide
    check(a);
  }
}

TEST_F(Rational, HadamardMatricesMeetTheirBound) {
  constexpr Index kSize = 16;
  for (const ulong shift : {0, 3000}) {
    IntegerMatrix a(kSize, kSize);
    Pivots pivots{kSize, std::vector<Index>(kSize), {}};
    std::iota(pivots.rows.begin(), pivots.rows.end(), 0);
    pivots.cols = pivots.rows;
    for (Index t = 0; t < kSize * kSize; ++t) {
      fmpz* const x = a.at(t / kSize, t % kSize);
      fmpz_set_si(x, __builtin_parityll((t / kSize) & (t % kSize)) == 0 ? 1 : -1);
      fmpz_mul_2exp(x, x, shift);
    }
    const auto determinant_bits = static_cast<double>(kSize * (2 + shift));
    EXPECT_NEAR(minor_bits(a, pivots, kSize).back(), determinant_bits + 1, 1e-6);
  }
}

// The tile recursion has an order of its own, which a prime that divides no minor follows too.
TEST_F(Rational, TileRecursion) {
  for (int trial = 0; trial < 300; ++trial) {
    const Options options{Search::kProduct, Move::kRotation, Move::kRotation, Algorithm::kTile,
                          1 + trial % 2};
    const Index m = 1 + below(9);
    const Index n = 1 + below(9);
    RationalMatrix a(m, n);
    plant(a, below(12), trial % 3 == 0 ? 30 : 1, 1, 1 + below(2));
    hide(a, 1 + below(4), below(2));
    constexpr ulong kPrime = 1000000000000000003;
    nmod_mat_t image;
    nmod_mat_init(image, m, n, kPrime);
    for (Index t = 0; t < m * n; ++t) {
      nmod_mat_entry(image, t / n, t % n) = fmpz_fdiv_ui(fmpq_numref(a.at(t / n, t % n)), kPrime);
    }
    expect_same(rational_pivots(a.get(), options), pluq(image, image, options));
    nmod_mat_clear(image);
  }
}

TEST_F(Rational, EmptyAndZeroMatrices) {
  for (Index t = 0; t < 9; ++t) {
    RationalMatrix a(t / 3, t % 3);
    check(a);
  }
}

TEST_F(Rational, ThePrimesNeverRunOut) {
  EXPECT_GT(next_prime(kNarrowPrimes / 2 + 1), kWidePrimes);
}

TEST_F(Rational, RefusesWrongArguments) {
  RationalMatrix a(2, 2);
  fmpq_one(a.at(0, 1));
  fmpq_one(a.at(1, 0));
  RationalMatrix lu(2, 2);
  for (const Pivots& pivots : std::vector<Pivots>{{2, {0, 1}, {0, 1}},
                                                  {1, {0, 1}, {1, 0}},
                                                  {0, {0, 1}, {1, 0}},
                                                  {3, {0, 1}, {1, 0}},
                                                  {2, {0, 0}, {1, 0}},
                                                  {2, {0, 1}, {1}}}) {
    EXPECT_THROW(rational_factors(lu.get(), a.get(), pivots), std::invalid_argument);
    for (const char* name : {"limbs", "primes", "primitive"}) {
      EXPECT_THROW(rational_factors(lu.get(), a.get(), pivots, name), std::invalid_argument);
    }
  }
  EXPECT_THROW(rational_factors(RationalMatrix(2, 3).get(), a.get(), rational_pivots(a.get())),
               std::invalid_argument);
  EXPECT_THROW(rational_pivots(a.get(), {Search::kRow, {}, {}, Algorithm::kSlab}),
               std::invalid_argument);
  EXPECT_THROW(RationalMatrix(-1, 2), std::invalid_argument);
  EXPECT_THROW(RationalMatrix(Index{1} << 31, Index{1} << 31), OutOfMemory);
}

}  // namespace
}  // namespace rpm
