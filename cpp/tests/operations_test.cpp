// The operations that forms are made of.
#include "rpm/operations.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "oracle.hpp"

namespace {

using oracle::Dense;
using rpm::Index, rpm::Matrix, rpm::Part, rpm::Side;

constexpr std::array<std::uint64_t, 5> kPrimes = {2, 251, 65521, 2147483647, 18446744073709551557U};

std::uint64_t entry_of_part(const Dense& a, Part part, Index i, Index j) {
  if (i < 0 || j < 0) {
    return 0;
  }
  const std::uint64_t stored = i < a.rows && j < a.cols ? a(i, j) : 0;
  if (part == Part::kAll) {
    return stored;
  }
  if (i == j) {
    return part == Part::kLower || stored == 0 ? 1 : stored;
  }
  return (i > j) == (part == Part::kLower) ? stored : 0;
}

Dense part_of(const Dense& a, Part part, const std::vector<Index>& rows,
              const std::vector<Index>& cols) {
  Dense result{a.p, static_cast<Index>(rows.size()), static_cast<Index>(cols.size())};
  for (Index t = 0; t < result.rows * result.cols; ++t) {
    result.entries[t] = entry_of_part(a, part, rows[t / result.cols], cols[t % result.cols]);
  }
  return result;
}

// Runs of neighbours and single indices, from -1 to below `bound`.
std::vector<Index> random_indices(oracle::Random& random, Index count, Index bound) {
  std::vector<Index> indices;
  for (Index next = 0; count-- > 0; ++next) {
    if (next >= bound || random() % 12 == 0) {
      next = static_cast<Index>(random() % (bound + 1)) - 1;
    }
    indices.push_back(next);
  }
  return indices;
}

TEST(Operations, TakeGivesEachPart) {
  oracle::Random random(6);
  for (const std::uint64_t p : kPrimes) {
    for (const auto& [m, n] : {std::pair{0, 4}, {4, 0}, {9, 5}, {70, 600}}) {
      const Dense a = oracle::random_matrix(random, p, m, n, 0.7);
      const std::vector<Index> rows = random_indices(random, 80, m + 12);
      const std::vector<Index> cols = random_indices(random, 530, n + 12);
      for (const Part part : {Part::kAll, Part::kLower, Part::kUpper}) {
        const Matrix taken = rpm::take(oracle::to_core(a, rpm::prime_field(p)), rows, cols, part);
        EXPECT_TRUE(oracle::from_core(taken, p) == part_of(a, part, rows, cols)) << p << " " << m;
      }
    }
  }
}

// The systems are the columns of x on the left, and its rows on the right.
void expect_solves(const Dense& t, const Dense& x, Side side, Part part) {
  const bool left = side == Side::kLeft;
  const rpm::FieldPtr field = rpm::prime_field(t.p);
  std::vector<Index> all(left ? x.rows : x.cols);
  std::iota(all.begin(), all.end(), 0);
  const Dense triangle = part_of(t, part, all, all);
  const Dense given = left ? product(triangle, x) : product(x, triangle);
  for (const std::string& kernel : rpm::kernels()) {
    const oracle::Setting setting(kernel);
    Matrix b = oracle::to_core(given, field);
    rpm::solve_triangular(b, oracle::to_core(t, field), side, part);
    EXPECT_TRUE(oracle::from_core(b, t.p) == x)
        << kernel << " " << t.p << " " << x.rows << " x " << x.cols;
  }
}

void expect_solves(std::uint64_t p, Index size, Index systems, Side side, Part part,
                   double density = 1) {
  oracle::Random random(size);
  Dense t = oracle::random_matrix(random, p, size + 1, size + 2);
  for (Index k = 0; k < size; ++k) {
    t(k, k) = 1 + random() % (p - 1);
  }
  const bool left = side == Side::kLeft;
  expect_solves(
      t, oracle::random_matrix(random, p, left ? size : systems, left ? systems : size, density),
      side, part);
}

TEST(Operations, SolvesTriangularSystemsOfEachKind) {
  for (const std::uint64_t p : kPrimes) {
    for (const auto& [size, systems] : {std::pair{0, 3}, {1, 1}, {33, 0}, {33, 1}, {131, 135}}) {
      for (const Side side : {Side::kLeft, Side::kRight}) {
        expect_solves(p, size, systems, side, Part::kLower);
        expect_solves(p, size, systems, side, Part::kUpper);
      }
    }
  }
}

// So few entries leave whole vectors of systems with zeros at their start, or with nothing else.
TEST(Operations, SolvesSystemsThatAreMostlyZero) {
  for (const std::uint64_t p : {251ULL, 131071ULL, 2147483647ULL}) {
    for (const Side side : {Side::kLeft, Side::kRight}) {
      expect_solves(p, 61, 200, side, Part::kLower, 0.001);
      expect_solves(p, 61, 200, side, Part::kUpper, 0.001);
    }
  }
}

// One extreme in all of the triangle and one in all unknowns, so that no term cancels another.
TEST(Operations, RealSolvesHoldAtTheirOverflowBound) {
  for (const int bits : {2, 8, 16, 23, 24, 32}) {
    const std::uint64_t p = oracle::prime_at_most(std::uint64_t{1} << bits);
    const Index size = bits <= 23 ? 128 : 64;
    const std::uint64_t low_limb_too = bits == 32 ? p / 2 - p / 2 % 65536 - 32768 : p / 2 + 1;
    for (const std::uint64_t coefficient : {p / 2, low_limb_too}) {
      const Dense t{p, size, size, std::vector<std::uint64_t>(size * size, coefficient)};
      const Dense x{p, size, 9, std::vector<std::uint64_t>(size * 9, p / 2)};
      expect_solves(t, x, Side::kLeft, Part::kLower);
    }
  }
}

TEST(Operations, MultipliesNegatesAndTestsForZero) {
  oracle::Random random(7);
  for (const std::uint64_t p : kPrimes) {
    const rpm::FieldPtr field = rpm::prime_field(p);
    const Dense a = oracle::random_matrix(random, p, 30, 41);
    const Dense b = oracle::random_matrix(random, p, 41, 67);
    Matrix c(field, 30, 67);
    rpm::submul(c, oracle::to_core(a, field), oracle::to_core(b, field));
    rpm::negate(c);
    EXPECT_TRUE(oracle::from_core(c, p) == oracle::product(a, b));
    Dense last{p, 3, 130};
    EXPECT_TRUE(rpm::is_zero(oracle::to_core(last, field)));
    last(2, 129) = p - 1;
    EXPECT_FALSE(rpm::is_zero(oracle::to_core(last, field)));
  }
}

TEST(Operations, Transposes) {
  oracle::Random random(10);
  for (const std::uint64_t p : kPrimes) {
    for (const auto& [m, n] : {std::pair{0, 3}, {3, 0}, {67, 530}}) {
      const Dense a = oracle::random_matrix(random, p, m, n);
      Dense expected{p, n, m};
      for (Index t = 0; t < a.rows * a.cols; ++t) {
        expected(t % n, t / n) = a.entries[t];
      }
      const Matrix core = oracle::to_core(a, rpm::prime_field(p));
      EXPECT_TRUE(oracle::from_core(rpm::transpose(core), p) == expected) << p;
    }
  }
}

TEST(Operations, FingerprintSeesEveryEntry) {
  for (const std::uint64_t p : kPrimes) {
    const rpm::FieldPtr field = rpm::prime_field(p);
    const auto print_of = [&](const Dense& a) { return fingerprint(oracle::to_core(a, field), 1); };
    Dense a{p, 3, 131};
    std::set<rpm::Fingerprint> seen = {print_of(a)};
    for (std::uint64_t& entry : a.entries) {
      entry = 1;
      EXPECT_TRUE(seen.insert(print_of(a)).second) << p;
      entry = 0;
    }
    EXPECT_EQ(seen.count(print_of(a)), 1);
  }
}

TEST(Operations, LoadsAndStoresFloatingPoint) {
  oracle::Random random(8);
  for (const std::uint64_t p : {2, 251, 65521, 2147483647}) {
    const Dense a = oracle::random_matrix(random, p, 5, 70);
    const std::vector<double> given(a.entries.begin(), a.entries.end());
    Matrix core(rpm::prime_field(p), 5, 70);
    rpm::load(core, given.data());
    EXPECT_TRUE(oracle::from_core(core, p) == a);
    std::vector<double> stored(given.size(), -1);
    rpm::store(stored.data(), core);
    EXPECT_EQ(stored, given);
    for (const double unreduced :
         {-1.0, static_cast<double>(p), 65536.0 * static_cast<double>(p)}) {
      stored.back() = unreduced;
      EXPECT_THROW(rpm::load(core, stored.data()), std::invalid_argument) << p << " " << unreduced;
    }
  }
  Matrix wide(rpm::prime_field(2147483659), 1, 1);
  const float one = 1;
  EXPECT_THROW(rpm::load(wide, &one), std::invalid_argument);
}

TEST(Operations, RefusesOperandsThatDoNotFit) {
  const rpm::FieldPtr field = rpm::prime_field(5);
  Matrix square(field, 2, 2);
  const Matrix zero(field, 2, 2);
  const Matrix wide(field, 2, 3);
  const Matrix other(rpm::prime_field(7), 2, 2);
  EXPECT_THROW(rpm::submul(square, zero, wide), std::invalid_argument);
  EXPECT_THROW(rpm::submul(square, zero, other), std::invalid_argument);
  EXPECT_THROW(rpm::submul(square, square, zero), std::invalid_argument);
  EXPECT_THROW(rpm::solve_triangular(square, zero, Side::kLeft, Part::kUpper),
               std::invalid_argument);
  EXPECT_THROW(rpm::solve_triangular(square, zero, Side::kLeft, Part::kAll), std::invalid_argument);
  EXPECT_THROW(rpm::solve_triangular(square, Matrix(field, 1, 2), Side::kRight, Part::kLower),
               std::invalid_argument);
  EXPECT_THROW(Matrix(field, -1, 2), std::invalid_argument);
}

}  // namespace
