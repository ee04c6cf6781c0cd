// The sparse elimination and its parts, against the textbook one on dense matrices.
#include "rpm/sparse.hpp"

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "oracle.hpp"
#include "rational/modular/eliminations.hpp"
#include "sparse/pivots.hpp"
#include "sparse/row_reduction.hpp"
#include "sparse/schur.hpp"
#include "sparse/structure.hpp"

namespace {

using oracle::Dense;
using rpm::Index, rpm::Part, rpm::SparseMatrix;

constexpr std::array<std::uint64_t, 6> kPrimes = {2,     3,          251,
                                                  65521, 4294967291, 18446744073709551557U};

// By the layout that rpm/sparse.hpp documents.
SparseMatrix compressed(const Dense& a, const rpm::FieldPtr& field) {
  SparseMatrix result(field, a.cols);
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j) {
      if (a(i, j) != 0) {
        result.columns.push_back(j);
        result.words.resize(result.words.size() + (a.p == 2 ? 0 : 1), a(i, j));
      }
    }
    result.end_row();
  }
  return result;
}

Dense expanded(const SparseMatrix& a, std::uint64_t p) {
  rpm::check(a);
  Dense result{p, a.rows(), a.cols};
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      result(i, a.columns[k]) = p == 2 ? 1 : a.words[k];
    }
  }
  return result;
}

// A few entries a row: anywhere, or near a diagonal. Some rows are sums of earlier ones.
Dense scattered(oracle::Random& random, std::uint64_t p, Index m, Index n) {
  Dense a{p, m, n};
  const Index weight = 1 + static_cast<Index>(random() % 4);
  const Index reach = random() % 2 == 0 ? n : 1 + static_cast<Index>(random() % 12);
  const bool rises = random() % 2 == 0;
  for (Index i = 0; i < m && n > 0; ++i) {
    const Index centre = (rises ? m - 1 - i : i) * n / m;
    for (Index t = 0; t < weight; ++t) {
      a(i, (centre + static_cast<Index>(random() % reach)) % n) = random() % p;
    }
    if (i > 1 && random() % 8 == 0) {
      const auto other = static_cast<Index>(random() % (i - 1));
      for (Index j = 0; j < n; ++j) {
        a(i, j) = oracle::sub(a(i - 1, j), a(other, j), p);
      }
    }
  }
  return a;
}

TEST(Sparse, DifferentialPivotsAndFactors) {
  for (int seed = 0; seed < 400 * oracle::rounds(); ++seed) {
    oracle::Random random(seed);
    const std::uint64_t p = kPrimes[seed % kPrimes.size()];
    const Index largest = seed % 10 == 0 ? 260 : 70;
    const Dense a = scattered(random, p, random() % largest, random() % largest);
    const SparseMatrix sparse = compressed(a, rpm::prime_field(p));
    const oracle::Factors expected = oracle::eliminate(a);
    ASSERT_EQ(oracle::sorted_pivots(rpm::sparse_pivots(sparse).pivots),
              oracle::sorted_pivots(expected.pivots))
        << seed;
    const rpm::SparseFactors factors = *rpm::sparse_pluq(sparse);
    ASSERT_TRUE(expected == (oracle::Factors{expanded(factors.packed, p), factors.pivots})) << seed;
  }
}

// These are large enough for both directions to take turns, and to hand over.
TEST(Sparse, DifferentialAgainstTheDenseElimination) {
  for (int seed = 0; seed < 24 * oracle::rounds(); ++seed) {
    oracle::Random random(seed);
    const std::uint64_t p = kPrimes[seed % 3];
    const Index size = p == 2 ? 1500 : 600;
    const Dense a = scattered(random, p, size + random() % size, size + random() % size);
    ASSERT_EQ(oracle::sorted_pivots(rpm::sparse_pivots(compressed(a, rpm::prime_field(p))).pivots),
              oracle::sorted_pivots(oracle::run_core(a).pivots))
        << seed;
  }
}

// Entries are small, but for one that the first narrow and wide primes may take for zero. Modulo
// the largest prime of a word, none of their minors vanishes by chance.
TEST(Sparse, DifferentialProofsOverTheIntegers) {
  const std::uint64_t p = kPrimes.back();
  std::map<std::string_view, int> grounds;
  for (int seed = 0; seed < 150 * oracle::rounds(); ++seed) {
    oracle::Random random(seed);
    const Dense small = scattered(random, 3, 1 + random() % 40, 1 + random() % 40);
    rpm::RationalMatrix a(small.rows, small.cols);
    for (Index t = 0; t < small.rows * small.cols; ++t) {
      fmpq_set_ui(a.at(t / small.cols, t % small.cols), small.entries[t], 1);
    }
    const auto i = static_cast<Index>(random() % small.rows);
    const auto j = static_cast<Index>(random() % small.cols);
    rpm::Integer hidden(1);
    for (rpm::Prime q : {rpm::kNarrowPrimes, rpm::kWidePrimes}) {
      for (auto count = random() % 5; count > 0; --count) {
        fmpz_mul_ui(hidden, hidden, q = rpm::next_prime(q));
      }
    }
    fmpq_add_fmpz(a.at(i, j), a.at(i, j), hidden);
    Dense image{p, small.rows, small.cols, small.entries};
    image(i, j) = fmpz_fdiv_ui(fmpq_numref(a.at(i, j)), p);
    const oracle::Positions expected = oracle::sorted_pivots(oracle::eliminate(image).pivots);
    for (const std::string_view name : {"", "counting", "chance", "exact"}) {
      const rpm::Proof proof = name == "chance" ? rpm::Proof::kOptional : rpm::Proof::kRequired;
      const rpm::Verdict verdict = prove_pivots(rpm::to_sparse(a.get()), {proof, INFINITY, name});
      ASSERT_EQ(oracle::sorted_pivots(verdict.finding.value().pivots), expected) << seed << name;
      ++grounds[verdict.ground];
    }
  }
  for (const char* name : {"at sight", "counting", "chance", "exact"}) {
    EXPECT_GT(grounds[name], 30) << name;
  }
}

TEST(Sparse, DifferentialRowReductions) {
  const rpm::Session session;
  for (int seed = 0; seed < 200 * oracle::rounds(); ++seed) {
    oracle::Random random(seed);
    const std::uint64_t p = kPrimes[seed % kPrimes.size()];
    const Dense a = scattered(random, p, 1 + random() % 150, random() % 100);
    const SparseMatrix sparse = compressed(a, rpm::prime_field(p));
    for (const bool shortens : {false, true}) {
      rpm::Meter meter;
      const auto reduction = rpm::RowReduction::of(sparse, shortens, meter);
      reduction->advance(1e30);
      const oracle::Positions found(reduction->pivots().begin(), reduction->pivots().end());
      ASSERT_EQ(found, oracle::sorted_pivots(oracle::eliminate(a).pivots)) << seed;
    }
  }
}

// With ones for entries, many pivots are not those of random entries modulo a large prime.
TEST(Sparse, DifferentialGenericPivots) {
  const rpm::Session session;
  std::array<int, 2> seen{};
  for (int seed = 0; seed < 600 * oracle::rounds(); ++seed) {
    oracle::Random random(seed);
    const Dense ones = oracle::random_matrix(random, 2, random() % 14, random() % 14, 0.4);
    Dense generic{kPrimes.back(), ones.rows, ones.cols, ones.entries};
    for (std::uint64_t& entry : generic.entries) {
      entry *= random() >> 1;
    }
    const rpm::Pivots pivots = oracle::eliminate(ones).pivots;
    const bool same =
        oracle::sorted_pivots(pivots) == oracle::sorted_pivots(oracle::eliminate(generic).pivots);
    rpm::Meter meter;
    ASSERT_EQ(are_generic(compressed(ones, rpm::prime_field(2)), pivots, meter, 1e30), same)
        << seed;
    ++seen[same ? 1 : 0];
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 50);
}

// After any number of rows, both forms of the Schur complement are what the elimination leaves.
void expect_right_complement(const Dense& a, Index rows_done) {
  const SparseMatrix sparse = compressed(a, rpm::prime_field(a.p));
  const rpm::Session session;
  rpm::Meter meter;
  const auto reduction = rpm::RowReduction::of(sparse, rows_done % 2 == 0, meter);
  Dense expected = a;
  while (reduction->rows_done() < rows_done) {
    reduction->advance(0);
  }
  for (const auto& [row, col] : reduction->pivots()) {
    const std::uint64_t inverse = n_invmod(expected(row, col), a.p);
    for (Index i = row + 1; i < a.rows; ++i) {
      const std::uint64_t factor = oracle::mul(expected(i, col), inverse, a.p);
      for (Index j = 0; j < a.cols && factor != 0; ++j) {
        expected(i, j) =
            oracle::sub(expected(i, j), oracle::mul(factor, expected(row, j), a.p), a.p);
      }
    }
  }
  rpm::Array<Index> rows(a.rows - reduction->rows_done());
  std::iota(rows.begin(), rows.end(), reduction->rows_done());
  const rpm::Schur schur(reduction->reduced(), reduction->row_at(), sparse, rows);
  for (const bool densely : {false, true}) {
    rpm::Array<Index> kept;
    const Dense found = densely ? oracle::from_core(schur.dense(kept), a.p)
                                : expanded(*schur.sparse(kept, 1e30, meter), a.p);
    Dense rest = expected;
    std::fill_n(rest.entries.begin(), reduction->rows_done() * a.cols, 0);
    for (std::size_t t = 0; t < kept.size() * found.cols; ++t) {
      std::uint64_t& entry = rest(kept[t / found.cols], schur.columns()[t % found.cols]);
      entry = oracle::sub(entry, found.entries[t], a.p);
    }
    ASSERT_TRUE(rest == (Dense{a.p, a.rows, a.cols})) << a.p << " " << densely;
  }
}

TEST(Sparse, SchurComplements) {
  oracle::Random random(5);
  for (const std::uint64_t p : kPrimes) {
    expect_right_complement(scattered(random, p, 90, 80), 50);
    expect_right_complement(oracle::random_matrix(random, p, 60, 50, 0.6), 25);
    expect_right_complement(oracle::random_matrix(random, p, 20, p == 2 ? 17000 : 2200, 0.3), 9);
  }
}

TEST(Sparse, ThreadsShareTheStrips) {
  oracle::Random random(6);
  const Dense a = oracle::random_matrix(random, 65521, 30, 2200, 0.3);
  EXPECT_TRUE(oracle::shares_work([&] { expect_right_complement(a, 12); }));
}

TEST(Sparse, OperationsAreThoseOfDenseMatrices) {
  oracle::Random random(7);
  for (int trial = 0; trial < 120; ++trial) {
    const std::uint64_t p = kPrimes[trial % kPrimes.size()];
    const rpm::FieldPtr field = rpm::prime_field(p);
    const auto same = [p](const SparseMatrix& x, const rpm::Matrix& y) {
      return expanded(x, p) == oracle::from_core(y, p);
    };
    const auto n = static_cast<Index>(random() % 12);
    Dense t = oracle::random_matrix(random, p, n + 1, n + 2, 0.4);
    std::vector<Index> lines(random() % 20);
    std::generate(lines.begin(), lines.end(), [&] { return random() % (n + 6) - 2; });
    const auto part = static_cast<Part>(trial % 3);
    ASSERT_TRUE(same(take(compressed(t, field), lines, lines, part),
                     take(oracle::to_core(t, field), lines, lines, part)));
    for (Index k = 0; k < n; ++k) {
      t(k, k) = 1 + random() % (p - 1);
    }
    const Dense b = oracle::random_matrix(random, p, n, n, 0.3);
    SparseMatrix x = compressed(b, field);
    rpm::Matrix y = rpm::to_dense(x);
    ASSERT_TRUE(x == rpm::to_sparse(y));
    for (const rpm::Side side : {rpm::Side::kLeft, rpm::Side::kRight}) {
      for (const Part triangle : {Part::kLower, Part::kUpper}) {
        solve_triangular(x, compressed(t, field), side, triangle);
        solve_triangular(y, oracle::to_core(t, field), side, triangle);
        ASSERT_TRUE(same(x, y));
      }
    }
    submul(x, compressed(b, field), transpose(compressed(b, field)));
    submul(y, oracle::to_core(b, field), transpose(oracle::to_core(b, field)));
    negate(x);
    negate(y);
    ASSERT_TRUE(same(x, y));
  }
}

TEST(Sparse, DenseFactorsAreDeclinedOnlyIfThatIsAllowed) {
  oracle::Random random(8);
  const SparseMatrix a =
      compressed(oracle::random_matrix(random, 251, 200, 200, 0.1), rpm::prime_field(251));
  EXPECT_FALSE(rpm::sparse_pluq(a, true).has_value());
  EXPECT_TRUE(rpm::sparse_pluq(a).has_value());
}

TEST(Sparse, MalformedMatricesAreRefused) {
  const SparseMatrix good = compressed({7, 2, 3, {1, 0, 2, 0, 3, 4}}, rpm::prime_field(7));
  const std::vector<void (*)(SparseMatrix&)> faults = {
      [](SparseMatrix& a) { a.columns[1] = 0; },  [](SparseMatrix& a) { a.columns[3] = 3; },
      [](SparseMatrix& a) { a.columns[0] = -1; }, [](SparseMatrix& a) { a.words[2] = 0; },
      [](SparseMatrix& a) { a.words[2] = 7; },    [](SparseMatrix& a) { a.words.pop_back(); },
      [](SparseMatrix& a) { a.starts[1] = 9; },   [](SparseMatrix& a) { a.starts.clear(); },
      [](SparseMatrix& a) { a.field = nullptr; }};
  for (const auto fault : faults) {
    SparseMatrix a = good;
    fault(a);
    EXPECT_THROW(rpm::sparse_pivots(a), std::invalid_argument);
    EXPECT_THROW(rpm::sparse_pluq(a), std::invalid_argument);
  }
  EXPECT_TRUE(rpm::from_coordinates(good, {0, 0, 1, 1}, 2) == good);
  EXPECT_THROW(rpm::from_coordinates(good, {0, 0, 1, 0}, 2), std::invalid_argument);
  EXPECT_THROW(rpm::from_coordinates(good, {0, 0, 1, 2}, 2), std::invalid_argument);
  SparseMatrix c = good;
  EXPECT_THROW(submul(c, good, good), std::invalid_argument);
  EXPECT_THROW(solve_triangular(c, good, rpm::Side::kRight, Part::kLower), std::invalid_argument);
}

}  // namespace
