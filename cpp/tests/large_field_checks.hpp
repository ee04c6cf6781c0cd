// Checks of a field whose entries are whole bytes, against another implementation of its scalars.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "fields/plane_product.hpp"
#include "oracle.hpp"
#include "rpm/pluq.hpp"
#include "runtime/session.hpp"

namespace rpm::large_field {

using Entry = std::vector<unsigned char>;

class Checks {
 public:
  using Shape = std::array<Index, 3>;  // rows, depth, columns

  virtual ~Checks() = default;

  // c -= a * b on windows, by the field's choice or by `method`. With `extreme`, every entry of a
  // and b is the largest.
  void check_product(const Shape& shape, bool extreme = false,
                     const PlaneProduct* method = nullptr) {
    check_product_by(shape, extreme, [&](Window c, Window a, Window b) {
      method == nullptr ? field_->submul(c, a, b) : method->submul(c, a, b);
    });
  }

  void check_product_by(const Shape& shape, bool extreme,
                        const std::function<void(Window, Window, Window)>& multiply) {
    const auto [m, d, n] = shape;
    SCOPED_TRACE(testing::Message() << m << " x " << d << " x " << n);
    const Matrix a = filled(m, d + 1, extreme);
    const Matrix b = filled(d, n + 2, extreme);
    const Matrix before = filled(m + 1, n + 4);
    const Matrix c = copy_of(before);
    const Session session;
    multiply(whole(c).sub(0, 3, m, n), whole(a).from(0, 1), whole(b).from(0, 2));
    // The corners, and a sample that takes a few thousand products.
    for (Index t = 0; t < 4 + std::min(2 * m * n, 1500 / (d + 1)) && m * n > 0; ++t) {
      const Index i = t < 4 ? t / 2 * (m - 1) : below(m);
      const Index j = t < 4 ? t % 2 * (n - 1) : below(n);
      Entry expected = get(before, i, j + 3);
      for (Index l = 0; l < d; ++l) {
        expected = submul(expected, get(a, i, l + 1), get(b, l, j + 2));
      }
      ASSERT_EQ(get(c, i, j + 3), expected) << "at " << i << ", " << j;
    }
    for (Index i = 0; i <= m; ++i) {
      for (Index j = 0; j < n + 4; ++j) {
        if (i == m || j < 3 || j == n + 3) {
          ASSERT_EQ(get(c, i, j), get(before, i, j)) << "outside, at " << i << ", " << j;
        }
      }
    }
  }

  void check_thin_products() {
    for (const Shape& shape : std::vector<Shape>{
             {1, 1, 1}, {1, 9, 70}, {70, 9, 1}, {13, 1, 11}, {5, 6, 7}, {0, 3, 2}, {2, 0, 3}}) {
      check_product(shape);
      check_product(shape, true);
    }
  }

  void check_scalars() {
    const Session session;
    for (const auto& [m, n] : {std::pair<Index, Index>{1, 9}, {9, 1}, {3, 4}}) {
      Matrix before = filled(m, n);
      set(before, 0, 0, zero());
      const Matrix x = copy_of(before);
      const Matrix factor = filled(1, 1);
      field_->scale(whole(x), whole(factor));
      field_->negate(whole(x));
      for (Index t = 0; t < m * n; ++t) {
        ASSERT_EQ(get(x, t / n, t % n),
                  submul(zero(), get(before, t / n, t % n), get(factor, 0, 0)));
      }
    }
    for (const Entry& value : {one(), largest(), nonzero(), nonzero()}) {
      Matrix x = filled(1, 2);
      set(x, 0, 0, value);
      field_->invert(whole(x).column(1), whole(x).column(0));
      ASSERT_EQ(submul(one(), value, get(x, 0, 1)), zero());
    }
  }

  // The pivots of a planted -L * R * U are those of R, and the factors multiply back to it.
  void check_elimination(Index m, Index n, Index rank) {
    std::vector<Index> rows = shuffled(m);
    const std::vector<Index> cols = shuffled(n);
    std::sort(rows.begin(), rows.begin() + rank);
    Matrix a(field_, m, n);
    for (Index k = 0; k < rank; ++k) {
      const Matrix u = filled(1, n);
      for (Index i = rows[k]; i < m; ++i) {
        const Entry l = i == rows[k] ? nonzero() : random();
        for (Index j = cols[k]; j < n; ++j) {
          set(a, i, j, submul(get(a, i, j), l, j == cols[k] ? one() : get(u, 0, j)));
        }
      }
    }
    Matrix lu = copy_of(a);
    const Pivots pivots = pluq(lu);
    ASSERT_EQ(pivots.rank, rank);
    ASSERT_TRUE(std::equal(rows.begin(), rows.begin() + rank, pivots.rows.begin()));
    ASSERT_TRUE(std::equal(cols.begin(), cols.begin() + rank, pivots.cols.begin()));
    for (Index t = 0; t < m * n; ++t) {
      const Index i = t / n;
      const Index j = t % n;
      Entry rest = get(a, pivots.rows[i], pivots.cols[j]);
      for (Index k = 0; k < std::min({i + 1, j + 1, rank}); ++k) {
        rest = submul(rest, k == i ? one() : get(lu, i, k), get(lu, k, j));
      }
      ASSERT_EQ(rest, zero()) << "at " << i << ", " << j;
    }
  }

  // An elimination whose loops are shared between threads gives what one thread does.
  void check_threads(Index n) {
    Matrix alone = filled(n, n + 3);
    Matrix shared = copy_of(alone);
    const oracle::Setting setting(kernel(), 1);
    EXPECT_EQ(pluq(alone).rank, n);
    EXPECT_TRUE(oracle::shares_work([&] { pluq(shared); }));
    EXPECT_EQ(std::memcmp(alone.row(0), shared.row(0), n * alone.stride()), 0);
  }

 protected:
  virtual Entry random() = 0;
  virtual Entry largest() = 0;
  virtual Entry submul(const Entry& c, const Entry& a, const Entry& b) = 0;

  [[nodiscard]] Index size() const { return entry_bits(*field_) / 8; }
  [[nodiscard]] const ByteField& byte_field() const {
    return dynamic_cast<const ByteField&>(*field_);
  }
  [[nodiscard]] Entry zero() const { return Entry(size()); }

  FieldPtr field_;
  std::mt19937_64 generator_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp)

 private:
  Index below(Index limit) { return static_cast<Index>(generator_() % limit); }

  [[nodiscard]] Entry one() const {
    Entry entry = zero();
    entry[0] = 1;
    return entry;
  }

  Entry nonzero() {
    const Entry entry = random();
    return entry == zero() ? one() : entry;
  }

  std::vector<Index> shuffled(Index count) {
    std::vector<Index> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), generator_);
    return order;
  }

  [[nodiscard]] Entry get(const Matrix& a, Index i, Index j) const {
    return {a.row(i) + j * size(), a.row(i) + (j + 1) * size()};
  }

  void set(Matrix& a, Index i, Index j, const Entry& entry) const {
    std::memcpy(a.row(i) + j * size(), entry.data(), size());
  }

  // Drawing from a pool keeps large matrices quick to make.
  Matrix filled(Index m, Index n, bool extreme = false) {
    std::vector<Entry> pool(std::min<Index>(m * n, 200));
    std::generate(pool.begin(), pool.end(), [&] { return extreme ? largest() : random(); });
    Matrix a(field_, m, n);
    for (Index t = 0; t < m * n; ++t) {
      set(a, t / n, t % n, pool[below(static_cast<Index>(pool.size()))]);
    }
    return a;
  }

  [[nodiscard]] Matrix copy_of(const Matrix& a) const {
    Matrix b(field_, a.rows(), a.cols());
    std::memcpy(b.row(0), a.row(0), a.rows() * a.stride());
    return b;
  }
};

}  // namespace rpm::large_field
