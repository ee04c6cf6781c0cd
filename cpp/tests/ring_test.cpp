// What is written over Ring, on rings with zero divisors: Z/26, Z/2^24 and Z/2^63.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "fields/byte_ring.hpp"
#include "operations/take.hpp"
#include "oracle.hpp"
#include "runtime/session.hpp"
#include "storage/modulus.hpp"
#include "structured/square.hpp"

namespace {

using oracle::Dense, rpm::Index, rpm::Part, rpm::Side, rpm::Window, std::uint64_t;

// Z/n in as few bytes as hold n - 1. This is all that a new ring has to write.
class Residues final : public rpm::ByteRing {
 public:
  explicit Residues(uint64_t n) : rpm::ByteRing((rpm::bit_length(n - 1) + 7) / 8, 4) {
    nmod_init(&n_, n);
  }

  void submul(Window c, Window a, Window b) const override {
    update(c, [&](uint64_t x, Index i, Index j) {
      for (Index k = 0; k < a.cols; ++k) {
        x = nmod_sub(x, nmod_mul(read(a, i, k), read(b, k, j), n_), n_);
      }
      return x;
    });
  }
  void scale(Window x, Window entry) const override {
    update(x, [&](uint64_t y, Index, Index) { return nmod_mul(y, read(entry, 0, 0), n_); });
  }
  void negate(Window x) const override {
    update(x, [&](uint64_t y, Index, Index) { return nmod_neg(y, n_); });
  }
  [[nodiscard]] double term_cost() const override { return 5; }

  [[nodiscard]] uint64_t read(Window x, Index i, Index j) const {
    uint64_t entry = 0;
    std::memcpy(&entry, bytes(x, i, j), entry_bytes());
    return entry;
  }
  template <class Map>
  void update(Window x, const Map& map) const {
    for (Index i = 0; i < x.rows; ++i) {
      for (Index j = 0; j < x.cols; ++j) {
        const uint64_t entry = map(read(x, i, j), i, j);
        std::memcpy(bytes(x, i, j), &entry, entry_bytes());
      }
    }
  }

 private:
  nmod_t n_{};
};

class Rings : public testing::TestWithParam<uint64_t> {
 protected:
  // A copy in a window that does not start at the first column of its rows.
  Window stored(const Dense& a) {
    const Index stride = rpm::row_stride(ring_.entry_bits(), a.cols + 3);
    const Window x{memory_.emplace_back((a.rows + 1) * stride).data(), stride, 3, a.rows, a.cols};
    ring_.update(x, [&](uint64_t, Index i, Index j) { return a(i, j); });
    return x;
  }

  template <class Entry>
  [[nodiscard]] Dense tabulated(Index rows, Index cols, const Entry& entry) const {
    Dense a{n_, rows, cols};
    for (Index t = 0; t < rows * cols; ++t) {
      a.entries[t] = entry(t / cols, t % cols);
    }
    return a;
  }
  [[nodiscard]] Dense dense(Window x) const {
    return tabulated(x.rows, x.cols, [&](Index i, Index j) { return ring_.read(x, i, j); });
  }
  Dense uniform(Index rows, Index cols) {
    return tabulated(rows, cols, [&](Index, Index) { return random_() % n_; });
  }
  std::vector<Index> shuffled(Index count) {
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random_);
    return order;
  }

  // Solves with a random triangle, whose diagonal holds powers of the unit 3 if it is upper, and
  // whose other half holds entries that must not be read.
  void check_solve(Index size, Index systems, Part part, Side side) {
    Dense packed = uniform(size, size);
    Dense inverses{n_, 1, size};
    for (Index k = 0, unit = 1; k < size && part == Part::kUpper; ++k) {
      packed(k, k) = unit = static_cast<Index>(oracle::mul(unit, 3, n_));
      inverses(0, k) = n_invmod(unit, n_);
    }
    const Dense t = tabulated(size, size, [&](Index i, Index j) {
      return (part == Part::kUpper ? i <= j : i > j) ? packed(i, j) : uint64_t{i == j};
    });
    const bool left = side == Side::kLeft;
    const Dense x = left ? uniform(size, systems) : uniform(systems, size);
    const Window b = stored(left ? oracle::product(t, x) : oracle::product(x, t));
    const rpm::Session session;
    solve_triangular(ring_, b, {stored(packed), part, stored(inverses)}, side);
    EXPECT_TRUE(dense(b) == x) << size << " unknowns, " << systems << " systems, left " << left;
  }

  const uint64_t n_ = GetParam();
  const Residues ring_{n_};
  oracle::Random random_{n_};
  std::vector<std::vector<unsigned char>> memory_;
};

TEST_P(Rings, TriangularSystems) {
  for (const Part part : {Part::kLower, Part::kUpper}) {
    for (const Side side : {Side::kLeft, Side::kRight}) {
      for (const Index size : {0, 1, 4, 5, 23}) {
        for (const Index systems : {0, 1, 3, 19}) {
          check_solve(size, systems, part, side);
        }
      }
    }
  }
}

TEST_P(Rings, ThreadsShareTheSystems) {
  EXPECT_TRUE(oracle::shares_work([&] { check_solve(30, 3000, Part::kUpper, Side::kLeft); }));
}

TEST_P(Rings, Moves) {
  const rpm::Session session;
  const Dense a = uniform(70, 45);
  const std::vector<Index> rows = shuffled(a.rows);
  const std::vector<Index> cols = shuffled(a.cols);
  const Window x = stored(a);
  permute_rows(ring_, x, rows.data());
  permute_columns(ring_, x, cols.data());
  const Window y = stored(uniform(a.cols, a.rows));
  ring_.transpose(y, x);
  EXPECT_TRUE(dense(y) ==
              tabulated(a.cols, a.rows, [&](Index j, Index i) { return a(rows[i], cols[j]); }));
}

// Only the last byte of n / 2 is not zero, unless n is 26.
TEST_P(Rings, AZeroDivisorIsNotZeroUntilItIsScaled) {
  const rpm::Session session;
  const Window row = stored(tabulated(1, 50, [&](Index, Index j) { return j == 41 ? n_ / 2 : 0; }));
  EXPECT_EQ(ring_.first_nonzero(row), 41);
  ring_.scale(row, stored({n_, 1, 1, {2}}));
  EXPECT_EQ(ring_.first_nonzero(row), 50);
}

TEST_P(Rings, TakesTheLowerTriangle) {
  const rpm::Session session;
  const Dense a = uniform(9, 7);
  const std::vector<Index> rows = shuffled(11);
  const std::vector<Index> cols = shuffled(10);
  const Window to = stored({n_, 11, 10});
  take(ring_, to, stored(a), rows.data(), cols.data(), Part::kLower);
  EXPECT_TRUE(dense(to) == tabulated(11, 10, [&](Index s, Index t) {
                const Index i = rows[s];
                const Index j = cols[t];
                return j < i && i < a.rows && j < a.cols ? a(i, j) : uint64_t{i == j};
              }));
}

TEST_P(Rings, SymmetricProducts) {
  const rpm::Session session;
  const Dense a = uniform(70, 6);
  const Dense b = tabulated(a.cols, a.rows, [&](Index i, Index j) { return a(j, i); });
  const Dense zero{n_, a.rows, a.rows};
  const Window c = stored(zero);
  symmetric_submul(ring_, c, stored(a), stored(b));
  mirror_upper_triangle(ring_, c);
  EXPECT_TRUE(dense(c) == oracle::submul(zero, a, b));
}

INSTANTIATE_TEST_SUITE_P(Moduli, Rings, testing::Values(26, uint64_t{1} << 24, uint64_t{1} << 63));

}  // namespace
