// The eliminations against the definition, planted profiles and the textbook elimination.
#include <gtest/gtest.h>

#include <cstdlib>

#include "kernels/kernel.hpp"
#include "oracle.hpp"
#include "runtime/session.hpp"
#include "tuning/fields.hpp"

namespace {

using oracle::Dense;
using rpm::Algorithm, rpm::Index, rpm::Move, rpm::Options, rpm::Search;

Options rotating(Search search, Algorithm algorithm, Index threshold = 0) {
  return {search, Move::kRotation, Move::kRotation, algorithm, threshold};
}

// Every offered combination whose factors depend on the strategy alone.
std::vector<Options> canonical_options(Index threshold) {
  std::vector<Options> all = {rotating(Search::kProduct, Algorithm::kLeftLooking)};
  for (const Search search : {Search::kLexicographic, Search::kReverseLexicographic}) {
    all.push_back(rotating(search, Algorithm::kSlab, threshold));
    all.push_back(rotating(search, Algorithm::kCrout));
    all.push_back(rotating(search, Algorithm::kRightLooking));
  }
  for (int strategy = 0; strategy < 20; ++strategy) {
    all.push_back({static_cast<Search>(strategy / 4), static_cast<Move>(strategy / 2 % 2),
                   static_cast<Move>(strategy % 2)});
  }
  return all;
}

void expect_tiles_reveal(const Dense& a, const oracle::Positions& profile, Index threshold) {
  for (const Algorithm algorithm : {Algorithm::kTile, Algorithm::kTileOverLeftLooking}) {
    const auto factors = oracle::run_core(a, rotating(Search::kProduct, algorithm, threshold));
    const auto& [rank, rows, cols] = factors.pivots;
    ASSERT_EQ(oracle::sorted_pivots(factors.pivots), profile);
    ASSERT_TRUE(oracle::multiply_out(factors) == a);
    ASSERT_TRUE(std::is_sorted(rows.begin() + rank, rows.end()));
    ASSERT_TRUE(std::is_sorted(cols.begin() + rank, cols.end()));
  }
}

// Steps to the next matrix of its shape; false after the last.
bool advance(Dense& a) {
  for (std::uint64_t& x : a.entries) {
    if (++x < a.p) {
      return true;
    }
    x = 0;
  }
  return false;
}

void expect_definition_up_to(std::uint64_t p, Index most_rows, Index most_cols) {
  for (Index m = 0; m <= most_rows; ++m) {
    for (Index n = 0; n <= most_cols; ++n) {
      Dense a{p, m, n};
      do {
        const oracle::Positions profile = oracle::rank_profile_by_definition(a);
        ASSERT_EQ(oracle::sorted_pivots(oracle::run_core(a).pivots), profile);
        ASSERT_NO_FATAL_FAILURE(expect_tiles_reveal(a, profile, 1));
      } while (advance(a));
    }
  }
}

TEST(Definition, EveryMatrixUpTo3x4OverGF2) { expect_definition_up_to(2, 3, 4); }

TEST(Definition, EveryMatrixUpTo3x3OverGF3) { expect_definition_up_to(3, 3, 3); }

TEST(Pluq, DefaultIsCanonicalOnEveryKernelAtBoundaryPrimes) {
  oracle::Random random(1);
  for (const std::uint64_t p : oracle::boundary_primes()) {
    const auto [a, profile] = oracle::planted(random, p, 131, 150, 77);
    const oracle::Factors expected = oracle::eliminate(a);
    ASSERT_EQ(oracle::sorted_pivots(expected.pivots), profile);
    for (const std::string& kernel : rpm::kernels()) {
      const oracle::Setting setting(kernel);
      EXPECT_TRUE(oracle::run_core(a) == expected) << kernel << " " << p;
    }
  }
}

TEST(Pluq, PlantedOnBothSidesOfEveryThreshold) {
  oracle::Random random(2);
  for (const std::uint64_t p : {2ULL, 251ULL, 2305843009213693951ULL}) {
    for (const Index n : {15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129}) {
      for (const Index rank : {n / 2, n}) {
        const auto [a, profile] = oracle::planted(random, p, n, n, rank);
        const oracle::Factors factors = oracle::run_core(a);
        EXPECT_EQ(oracle::sorted_pivots(factors.pivots), profile) << p << " " << n;
        EXPECT_TRUE(oracle::multiply_out(factors) == a) << p << " " << n;
        expect_tiles_reveal(a, profile, 0);
      }
    }
  }
}

TEST(Pluq, LongAndThinShapes) {
  oracle::Random random(3);
  for (const std::uint64_t p : {2ULL, 3ULL, 131071ULL}) {
    for (const auto& [m, n] : {std::pair{2500, 20}, {20, 2500}, {1, 700}, {700, 1}, {150, 1100}}) {
      const Dense a = oracle::planted(random, p, m, n, (std::min(m, n) * 2 + 2) / 3).first;
      EXPECT_TRUE(oracle::run_core(a) == oracle::eliminate(a)) << p << " " << m << "x" << n;
    }
  }
}

// Both fields have an elimination of their own, on slices of up to 512 columns. A threshold puts it
// under the recursion, where windows start within a word.
TEST(Pluq, SlicedEliminationsOnEveryKernel) {
  oracle::Random random(4);
  for (const std::uint64_t p : {2ULL, 3ULL}) {
    for (const auto& [m, n] : {std::pair{70, 511}, {100, 513}, {400, 150}, {110, 5300}}) {
      const Index rank = std::min(m, n) / 2;
      for (const Dense& a :
           {oracle::random_matrix(random, p, m, n), oracle::random_matrix(random, p, m, n, 0.01),
            oracle::planted(random, p, m, n, rank).first}) {
        const oracle::Factors expected = oracle::eliminate(a);
        for (const std::string& kernel : rpm::kernels()) {
          const oracle::Setting setting(kernel);
          for (const Index threshold : {0, 53}) {
            const Options options = rotating(Search::kLexicographic, Algorithm::kSlab, threshold);
            EXPECT_TRUE(oracle::run_core(a, options) == expected)
                << kernel << " " << p << " " << m << "x" << n << " " << threshold;
          }
        }
      }
    }
  }
}

// L * U with one value in all of L and one in all of U, so that no term of a sum cancels another.
// The tallest block that is eliminated in floating point gives the longest sums.
TEST(Pluq, RealEliminationsHoldAtTheirOverflowBound) {
  constexpr Index kRows = rpm::RealBlocks::kMostRows;
  for (const int bits : {3, 8, 16, 23, 24, 32}) {
    const std::uint64_t p = oracle::prime_at_most(std::uint64_t{1} << bits);
    const std::uint64_t low_limb_too = bits == 32 ? p / 2 - p / 2 % 65536 - 32768 : p / 2 + 1;
    for (const std::uint64_t multiplier : {p / 2, low_limb_too}) {
      Dense l{p, kRows, kRows};
      Dense u{p, kRows, kRows};
      oracle::Factors expected{u, {kRows, {}, {}}};
      for (Index i = 0; i < kRows; ++i) {
        std::fill_n(&l(i, 0), i, multiplier);
        std::fill_n(&u(i, i), kRows - i, p / 2);
        std::fill_n(std::fill_n(&expected.packed(i, 0), i, multiplier), kRows - i, p / 2);
        l(i, i) = 1;
        expected.pivots.cols.push_back(i);
        expected.pivots.rows.push_back(i);
      }
      const Dense a = oracle::product(l, u);
      for (const rpm::Kernel& kernel : rpm::usable_kernels()) {
        const rpm::Matrix x = oracle::to_core(a, rpm::prime_field(p));
        const rpm::Matrix inverses(x.field(), 1, kRows);
        oracle::Factors found{u, {0, std::vector<Index>(kRows), std::vector<Index>(kRows)}};
        const rpm::Session session;
        const rpm::Modulus modulus(p);
        found.pivots.rank = kernel.routines->lines(modulus).blocks.eliminate(
            modulus, whole(x), found.pivots.rows.data(), found.pivots.cols.data(), whole(inverses));
        found.packed = oracle::from_core(x, p);
        EXPECT_TRUE(found == expected) << kernel.name << " " << p << " " << multiplier;
      }
    }
  }
}

// Every width about a strip and every height about a pass, with pivots near and far apart.
TEST(Pluq, RealEliminationsOnEveryKernel) {
  oracle::Random random(6);
  for (const std::uint64_t p : {5ULL, 251ULL, 65521ULL, 8388593ULL, 4294967291ULL}) {
    for (Index n = 1; n < 70; ++n) {
      const Index m = 1 + n * 7 % 41;
      for (const Dense& a :
           {oracle::random_matrix(random, p, m, n), oracle::random_matrix(random, p, m, n, 0.06),
            oracle::planted(random, p, m, n, std::min(m, n) * 2 / 3).first}) {
        const oracle::Factors expected = oracle::eliminate(a);
        for (const std::string& kernel : rpm::kernels()) {
          const oracle::Setting setting(kernel);
          ASSERT_TRUE(oracle::run_core(a) == expected) << kernel << " " << p << " " << n;
        }
      }
    }
  }
}

// A wide slab looks for its pivots in a panel. Here it finds them all, or not in its second slab:
// a row of that has its pivot far to the right, or has none.
TEST(Pluq, PanelsThatHoldEveryPivotAndThatDoNot) {
  oracle::Random random(8);
  for (const std::uint64_t p : {5ULL, 131071ULL}) {
    for (const Index repeated : {0, 400, 900}) {
      Dense a = oracle::random_matrix(random, p, 230, 900);
      std::copy_n(&a(3, 0), repeated, &a(200, 0));
      std::copy_n(&a(1, 0), 5, &a(2, 0));
      EXPECT_TRUE(oracle::run_core(a) == oracle::eliminate(a)) << p << " " << repeated;
    }
  }
}

TEST(Pluq, RowsTooLongForARealElimination) {
  oracle::Random random(7);
  const Dense a = oracle::random_matrix(random, 131071, 20, 14000, 0.01);
  ASSERT_FALSE(rpm::tuning::fits_in_block(a.rows, 8 * a.cols));
  EXPECT_TRUE(oracle::run_core(a) == oracle::eliminate(a));
}

TEST(Pluq, BlocksTooLargeForSlices) {
  oracle::Random random(5);
  for (const std::uint64_t p : {2ULL, 3ULL}) {
    const Dense a = oracle::planted(random, p, 17000, 24, 20).first;
    ASSERT_FALSE(rpm::tuning::fits_in_slices(a.rows, a.cols, 1));
    EXPECT_TRUE(oracle::run_core(a) == oracle::eliminate(a)) << p;
  }
}

TEST(Differential, EveryStrategyAlgorithmAndKernel) {
  const long cases = 120 * oracle::rounds();
  const auto& primes = oracle::boundary_primes();
  for (long seed = 0; seed < cases; ++seed) {
    oracle::Random random(seed);
    const auto below = [&](Index bound) { return static_cast<Index>(random() % bound); };
    const std::uint64_t p = primes[random() % (seed % 2 == 0 ? 2 : primes.size())];
    const Index most = seed % 10 == 0 ? 140 : 36;
    const Index m = below(most);
    const Index n = below(most);
    const Dense a = seed % 3 == 0
                        ? oracle::random_matrix(random, p, m, n, 0.08)
                        : oracle::planted(random, p, m, n, below(std::min(m, n) + 1)).first;
    const oracle::Setting setting(rpm::kernels()[random() % rpm::kernels().size()]);
    SCOPED_TRACE("seed " + std::to_string(seed));
    for (const Options& options : canonical_options(below(6))) {
      ASSERT_TRUE(oracle::run_core(a, options) == oracle::eliminate(a, options))
          << "search " << static_cast<int>(options.search) << ", algorithm "
          << static_cast<int>(options.algorithm);
    }
    expect_tiles_reveal(a, oracle::sorted_pivots(oracle::eliminate(a).pivots), below(9));
  }
}

TEST(Pluq, RefusesOptionsThatAreNotOffered) {
  rpm::Matrix a(rpm::prime_field(7), 2, 2);
  for (const Options& options :
       {rotating(Search::kProduct, Algorithm::kSlab), rotating(Search::kRow, Algorithm::kCrout),
        rotating(Search::kLexicographic, Algorithm::kTile),
        rotating(Search::kLexicographic, Algorithm::kSlab, -1),
        Options{Search::kProduct, Move::kTransposition, Move::kRotation,
                Algorithm::kLeftLooking}}) {
    EXPECT_THROW(rpm::pluq(a, options), std::invalid_argument);
  }
  rpm::Matrix none;
  EXPECT_THROW(rpm::pluq(none), std::invalid_argument);
}

}  // namespace
