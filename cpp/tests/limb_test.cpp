// The elimination on limbs at its overflow bounds, against FLINT's integers.
#include <flint/fmpz_mat.h>
#include <gtest/gtest.h>

#include "oracle.hpp"
#include "rational/bareiss/limb_elimination.hpp"

namespace rpm {
namespace {

using Number = std::vector<Limb>;

bool is_congruent(const Number& x, fmpz* y) {
  Integer z;
  fmpz_set_ui_array(z, x.data(), static_cast<slong>(x.size()));
  fmpz_fdiv_r_2exp(y, y, 64 * x.size());
  return fmpz_equal(y, z) != 0;
}

// With every bit set, each column of a product has its greatest sum.
TEST(Limbs, ProductsAndInversesAtEveryWidth) {
  oracle::Random random(1);
  for (Index width = 1; width < 6 * tuning::kMostLimbsByColumns; ++width) {
    for (const bool is_full : {false, true}) {
      std::array<Number, 4> x;
      std::array<Integer, 4> z;
      for (std::size_t k = 0; k < x.size(); ++k) {
        std::generate_n(std::back_inserter(x[k]), width,
                        [&] { return is_full ? ~Limb{0} : random() | 1; });
        fmpz_set_ui_array(z[k], x[k].data(), width);
      }
      Number found(width);
      Number spare(4 * width);
      Integer expected;
      low_products<2>(found.data(), {x[0].data(), x[1].data()}, {x[2].data(), x[3].data()}, width,
                      spare.data() + 2 * width);
      fmpz_mul(expected, z[0], z[2]);
      fmpz_addmul(expected, z[1], z[3]);
      EXPECT_TRUE(is_congruent(found, expected)) << width;

      invert_odd(found.data(), x[0].data(), width, spare.data());
      fmpz_one(z[1]);
      fmpz_mul_2exp(z[1], z[1], 64 * width);
      fmpz_invmod(expected, z[0], z[1]);
      EXPECT_TRUE(is_congruent(found, expected)) << width;
    }
  }
}

// A step is largest when its two products have opposite signs, and all four factors are as long as
// they can be. The signs of Sylvester's Hadamard matrix do that, and the lengths here meet the end
// of every limb.
TEST(Limbs, MinorsAtTheirOverflowBound) {
  const Session session;
  Meter meter;
  for (const Index n : {2, 3, 4, 8}) {
    for (Index trial = 0; trial < 1600; ++trial) {
      IntegerMatrix a(n, n);
      fmpz_mat_t copy;
      fmpz_mat_init(copy, n, n);
      for (Index t = 0; t < n * n; ++t) {
        fmpz* const x = a.at(t / n, t % n);
        const bool is_negative = __builtin_parityll(t / n & t % n) != trial % 2;
        fmpz_one(x);
        fmpz_mul_2exp(x, x, trial / 8);
        fmpz_sub_ui(x, x, trial >> (is_negative ? 1 : 2) & 1);
        fmpz_mul_si(x, x, is_negative ? -1 : 1);
        fmpz_set(fmpz_mat_entry(copy, t / n, t % n), x);
      }
      Integer expected;
      Integer found;
      fmpz_mat_det(expected, copy);
      fmpz_mat_clear(copy);
      LimbElimination exact(a);
      exact.last_minor(found, meter);
      ASSERT_EQ(exact.pivots().rank < n, fmpz_is_zero(expected) != 0) << n << " " << trial;
      if (exact.pivots().rank == n && exact.pivots().cols == identity_order(n)) {
        ASSERT_TRUE(fmpz_equal(found, expected)) << n << " " << trial;
      } else if (exact.pivots().rank == n) {
        ASSERT_EQ(fmpz_cmpabs(found, expected), 0) << n << " " << trial;
      }
    }
  }
}

}  // namespace
}  // namespace rpm
