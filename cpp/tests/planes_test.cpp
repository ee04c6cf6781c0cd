// The fields that work on planes, entry for entry against textbook algorithms on tables.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "oracle.hpp"
#include "rpm/operations.hpp"

namespace {

using oracle::Dense;
using rpm::Index, rpm::Part, rpm::Side;
using std::uint64_t;

// A field of at most 256 elements. An element is the number whose digits are its coefficients.
class Tables {
 public:
  Tables(uint64_t p, const std::vector<uint64_t>& modulus)
      : p_(p),
        k_(static_cast<Index>(modulus.size()) - 1),
        field_(k_ == 1 ? rpm::prime_field(p) : rpm::extension_field(p, modulus)) {
    uint64_t low = 0;  // the modulus without x^k
    for (Index i = 0; i < k_; ++i, q_ *= p) {
      low += modulus[i] * q_;
    }
    differences_ = products_ = Dense{q_, static_cast<Index>(q_), static_cast<Index>(q_)};
    for (uint64_t t = 1; t < q_ * q_; ++t) {
      const uint64_t x = t / q_;
      const uint64_t y = t % q_;
      differences_.entries[t] = (x % p + p - y % p) % p + p * sub(x / p, y / p);
    }
    for (uint64_t t = 0; t < q_ * q_; ++t) {
      const uint64_t x = t / q_;
      const uint64_t y = t % q_;
      if (y % p != 0) {
        products_.entries[t] = sub(mul(x, y - 1), sub(0, x));
      } else if (y != 0) {
        const uint64_t raised = mul(x, y / p) * p;
        products_.entries[t] = raised % q_;
        for (uint64_t top = raised / q_; top > 0; --top) {
          products_.entries[t] = sub(products_.entries[t], low);
        }
      }
    }
  }

  void check_product(Index m, Index depth, Index n) {
    const Dense a = random(m, depth);
    const Dense b = random(depth, n);
    const Dense c = random(m, n);
    const Dense expected = submul(c, a, b);
    expect(expected, c, [&](rpm::Matrix& x) { rpm::submul(x, to_core(a), to_core(b)); });
  }

  void check_solves(Index size, Index systems) {
    Dense t = random(size, size);
    for (Index i = 0; i < size; ++i) {
      t(i, i) = 1 + random_() % (q_ - 1);
    }
    for (const Part part : {Part::kLower, Part::kUpper}) {
      Dense opposite = t;
      for (Index e = 0; e < size * size; ++e) {
        const bool is_read = (e / size > e % size) == (part == Part::kLower);
        opposite.entries[e] = sub(0, is_read ? t.entries[e] : e / size == e % size ? 1 : 0);
      }
      for (const Side side : {Side::kLeft, Side::kRight}) {
        const bool left = side == Side::kLeft;
        const Dense x = left ? random(size, systems) : random(systems, size);
        const Dense b = submul({q_, x.rows, x.cols}, left ? opposite : x, left ? x : opposite);
        expect(x, b, [&](rpm::Matrix& y) { rpm::solve_triangular(y, to_core(t), side, part); });
      }
    }
  }

  // A uniform matrix, or one of that rank at most whose pivots are scattered.
  void check_elimination(Index m, Index n, Index rank = -1) {
    Dense a = random(m, n);
    if (rank >= 0) {
      Dense l = random(m, rank);
      Dense u = random(rank, n);
      for (Index t = 0; t < rank; ++t) {
        std::fill_n(&u(t, 0), random_() % n, 0);
        for (auto i = static_cast<Index>(random_() % m); i-- > 0;) {
          l(i, t) = 0;
        }
      }
      a = submul({q_, m, n}, l, u);
    }
    Dense lu = a;
    const rpm::Pivots expected = eliminate(lu);
    expect(lu, a, [&](rpm::Matrix& x) {
      const rpm::Pivots found = rpm::pluq(x);
      EXPECT_EQ(found.rank, expected.rank);
      EXPECT_TRUE(found.rows == expected.rows && found.cols == expected.cols);
    });
  }

 private:
  [[nodiscard]] uint64_t sub(uint64_t x, uint64_t y) const {
    return differences_.entries[x * q_ + y];
  }
  [[nodiscard]] uint64_t mul(uint64_t x, uint64_t y) const { return products_.entries[x * q_ + y]; }

  Dense random(Index m, Index n) { return oracle::random_matrix(random_, q_, m, n); }

  void subtract_row(uint64_t* to, uint64_t factor, const uint64_t* from, Index count) const {
    for (Index j = 0; j < count && factor != 0; ++j) {
      to[j] = sub(to[j], mul(factor, from[j]));
    }
  }

  [[nodiscard]] Dense submul(Dense c, const Dense& a, const Dense& b) const {
    for (Index t = 0; t < a.rows * a.cols; ++t) {
      subtract_row(&c(t / a.cols, 0), a.entries[t], &b.entries[t % a.cols * b.cols], b.cols);
    }
    return c;
  }

  // Lexicographic search, with rotations.
  rpm::Pivots eliminate(Dense& a) const {
    rpm::Pivots pivots{0, std::vector<Index>(a.rows), std::vector<Index>(a.cols)};
    std::iota(pivots.rows.begin(), pivots.rows.end(), 0);
    std::iota(pivots.cols.begin(), pivots.cols.end(), 0);
    const auto rotate = [](auto* line, Index to, Index from, Index size) {
      std::rotate(line + to * size, line + from * size, line + (from + 1) * size);
    };
    for (Index i = 0; i < a.rows; ++i) {
      const Index r = pivots.rank;
      Index j = r;
      while (j < a.cols && a(i, j) == 0) {
        ++j;
      }
      if (j == a.cols) {
        continue;
      }
      rotate(a.entries.data(), r, i, a.cols);
      rotate(pivots.rows.data(), r, i, 1);
      rotate(pivots.cols.data(), r, j, 1);
      uint64_t inverse = 1;
      while (mul(inverse, a(r, j)) != 1) {
        ++inverse;
      }
      for (Index t = 0; t < a.rows; ++t) {
        rotate(&a(t, 0), r, j, 1);
        if (t > r) {
          a(t, r) = mul(a(t, r), inverse);
          subtract_row(&a(t, r) + 1, a(t, r), &a(r, r) + 1, a.cols - r - 1);
        }
      }
      ++pivots.rank;
    }
    return pivots;
  }

  [[nodiscard]] rpm::Matrix to_core(const Dense& a) const {
    rpm::Matrix x(field_, a.rows, a.cols);
    for (Index i = 0; i < a.rows; ++i) {
      unsigned char* to = x.row(i);
      for (Index j = 0; j < a.cols; ++j) {
        for (Index s = 0, rest = static_cast<Index>(a(i, j)); s < (p_ == 2 ? 1 : k_); ++s) {
          *to++ = p_ == 2 ? rest : rest % 3;
          rest /= 3;
        }
      }
    }
    return x;
  }

  // On every kernel, and on several threads. The padding of the rows is compared too.
  void expect(const Dense& expected, const Dense& given,
              const std::function<void(rpm::Matrix&)>& operation) const {
    const rpm::Matrix wanted = to_core(expected);
    const auto check = [&] {
      rpm::Matrix x = to_core(given);
      operation(x);
      EXPECT_EQ(std::memcmp(x.row(0), wanted.row(0), x.rows() * x.stride()), 0)
          << "GF(" << q_ << "), " << x.rows() << " x " << x.cols() << ", " << rpm::kernel();
    };
    for (const std::string& kernel : rpm::kernels()) {
      const oracle::Setting setting(kernel);
      check();
    }
    oracle::shares_work(check);
  }

  uint64_t p_;
  Index k_;
  rpm::FieldPtr field_;
  uint64_t q_ = 1;
  Dense differences_{};
  Dense products_{};
  oracle::Random random_{7};
};

std::vector<Tables> extensions() {
  return {{2, {1, 1, 1}},
          {2, {1, 0, 1, 1, 1, 1}},
          {2, {1, 1, 0, 1, 1, 0, 0, 0, 1}},
          {3, {2, 1, 1}},
          {3, {1, 2, 0, 0, 0, 1}}};
}

TEST(Planes, Products) {
  for (Tables& field : extensions()) {
    for (const auto& [m, depth, n] : {std::array{16, 16, 127},
                                      {16, 16, 128},
                                      {96, 114, 192},
                                      {97, 130, 1100},
                                      {290, 300, 310}}) {
      field.check_product(m, depth, n);
    }
  }
}

TEST(Planes, ProductsSpanSeveralTiles) {
  Tables field(2, {1, 1, 1});
  Tables(3, {2, 1, 1}).check_product(2050, 96, 192);
  field.check_product(4100, 32, 32);
  field.check_product(32, 4100, 32);
  field.check_product(32, 32, 4100);
}

TEST(Planes, Solves) {
  for (Tables& field : extensions()) {
    for (const auto& [size, systems] : {std::array{4, 4}, {4, 5}, {64, 128}, {65, 129}, {150, 7}}) {
      field.check_solves(size, systems);
    }
  }
}

TEST(Planes, SolvesWithWideLeaves) {
  Tables field(2, {1, 1, 1});
  field.check_solves(260, 256);
  field.check_solves(300, 1024);
}

TEST(Planes, Eliminations) {
  for (Tables& field : extensions()) {
    for (const auto& [m, n] :
         {std::array{1, 1}, {9, 1}, {64, 256}, {64, 257}, {65, 65}, {130, 600}, {300, 70}}) {
      field.check_elimination(m, n);
      field.check_elimination(m, n, std::min(m, n) / 2);
    }
    field.check_elimination(200, 300, 1);
  }
}

// From 1 MB on, and with planes of up to three quarters of a row.
TEST(Planes, InTheMemoryOfTheMatrix) {
  Tables four(2, {1, 1, 1});
  four.check_elimination(1023, 1000, 9);
  four.check_elimination(1100, 1001, 9);
  four.check_elimination(3, 400001);
  Tables(2, {1, 1, 0, 0, 0, 0, 1}).check_elimination(4200, 256, 9);
  Tables(3, {2, 1, 1}).check_elimination(70, 8001);
}

TEST(Planes, ThePrimeThree) {
  Tables field(3, {0, 1});
  field.check_product(128, 128, 127);
  field.check_product(128, 128, 128);
  field.check_product(16, 2050, 300);
  field.check_product(70, 18, 1700);
  field.check_solves(255, 128);
  field.check_solves(256, 128);
  field.check_elimination(70, 60000, 9);
  field.check_elimination(8193, 256, 20);
  field.check_elimination(66, 64000);
}

}  // namespace
