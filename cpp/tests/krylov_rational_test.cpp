// Characteristic and minimal polynomials over Q, of planted matrices.
#include <gtest/gtest.h>

#include <flint/fmpq_poly.h>

#include <stdexcept>

#include "oracle.hpp"
#include "rational/modular/eliminations.hpp"
#include "rpm/krylov.hpp"

namespace {

using oracle::Random;
using rpm::Index;
using rpm::Proof;
using rpm::RationalMatrix;

// A matrix with its two polynomials, which grow as Jordan blocks are put on its diagonal.
class Planted {
 public:
  explicit Planted(Index n) : a(n, n), n_(n) {
    for (fmpq_poly_struct* f : {characteristic_, minimal_, factor_}) {
      fmpq_poly_init(f);
      fmpq_poly_one(f);
    }
  }
  ~Planted() {
    for (fmpq_poly_struct* f : {characteristic_, minimal_, factor_}) {
      fmpq_poly_clear(f);
    }
  }
  Planted(const Planted&) = delete;
  Planted& operator=(const Planted&) = delete;

  // `above` is the entry above the diagonal, which is not zero.
  void add_block(const fmpq* value, Index size, const fmpq* above) {
    for (Index k = filled_; k < filled_ + size; ++k) {
      fmpq_set(a.at(k, k), value);
      if (k > filled_) {
        fmpq_set(a.at(k - 1, k), above);
      }
    }
    filled_ += size;
    fmpq_poly_set_fmpq(factor_, value);
    fmpq_poly_neg(factor_, factor_);
    fmpq_poly_set_coeff_si(factor_, 1, 1);
    fmpq_poly_pow(factor_, factor_, size);
    fmpq_poly_mul(characteristic_, characteristic_, factor_);
    fmpq_poly_lcm(minimal_, minimal_, factor_);
  }

  void mix(Random& random, const fmpq* factor, Index count) {
    for (Index t = 0; t < count; ++t) {
      const auto i = static_cast<Index>(random() % n_);
      const auto j = static_cast<Index>(random() % n_);
      for (Index k = 0; k < n_ && i != j; ++k) {
        fmpq_addmul(a.at(i, k), factor, a.at(j, k));
      }
      for (Index k = 0; k < n_ && i != j; ++k) {
        fmpq_submul(a.at(k, j), factor, a.at(k, i));
      }
    }
  }

  // Returns how many of the four results have no proof.
  int check() {
    int unproved = 0;
    for (const Proof proof : {Proof::kRequired, Proof::kOptional}) {
      for (const bool minimal : {false, true}) {
        const rpm::RationalPolynomial found =
            (minimal ? rpm::rational_minpoly : rpm::rational_charpoly)(a.get(), proof);
        fmpq_poly_zero(factor_);
        for (Index k = 0; k < fmpq_mat_ncols(found.coefficients->get()); ++k) {
          EXPECT_TRUE(fmpq_is_canonical(found.coefficients->at(0, k)));
          fmpq_poly_set_coeff_fmpq(factor_, k, found.coefficients->at(0, k));
        }
        EXPECT_TRUE(fmpq_poly_equal(factor_, minimal ? minimal_ : characteristic_))
            << "minimal: " << minimal << ", proof optional: " << (proof == Proof::kOptional);
        EXPECT_TRUE(found.proved || proof == Proof::kOptional);
        unproved += found.proved ? 0 : 1;
      }
    }
    return unproved;
  }

  RationalMatrix a;

 private:
  Index n_;
  Index filled_ = 0;
  fmpq_poly_t characteristic_;
  fmpq_poly_t minimal_;
  fmpq_poly_t factor_;
};

// Zero, one, and the product of the first primes that are used, with its inverse.
struct Numbers {
  Numbers() {
    fmpq_one(row.at(0, 1));
    fmpq_one(row.at(0, 2));
    rpm::Prime p = rpm::kNarrowPrimes;
    for (int k = 0; k < 12; ++k) {
      p = rpm::next_prime(p);
      fmpz_mul_ui(fmpq_numref(row.at(0, 2)), fmpq_numref(row.at(0, 2)), p);
    }
    fmpq_inv(row.at(0, 3), row.at(0, 2));
  }
  RationalMatrix row{1, 4};
  const fmpq* zero = row.at(0, 0);
  const fmpq* one = row.at(0, 1);
  const fmpq* unlucky = row.at(0, 2);
  const fmpq* inverse = row.at(0, 3);
};

TEST(RationalKrylov, DifferentialOnJordanForms) {
  Random random(1);
  const RationalMatrix values(1, 4);
  for (int round = 0; round < 54 * oracle::rounds(); ++round) {
    SCOPED_TRACE(round);
    for (Index k = 0; k < 4; ++k) {
      const ulong denominator = round % 2 == 0 ? 1 : 1 + random() % 50;
      const slong numerator = static_cast<slong>(random()) >> (round % 3 == 0 ? 1 : 61);
      fmpq_set_si(values.at(0, k), k == 3 ? numerator | 1 : numerator, denominator);
    }
    const Index n = round % 18;
    Planted planted(n);
    for (Index left = n, size = 0; left > 0; left -= size) {
      size = 1 + static_cast<Index>(random() % left);
      planted.add_block(values.at(0, static_cast<Index>(random() % 3)), size, values.at(0, 3));
    }
    planted.mix(random, values.at(0, 3), n * static_cast<Index>(random() % 3));
    planted.check();
  }
}

// Modulo each of the first primes, these are zero or have no image.
TEST(RationalKrylov, IsNotMisledByTheFirstPrimes) {
  Random random(2);
  const Numbers x;
  for (const Index n : {4, 14}) {
    for (const fmpq* value : {x.zero, x.unlucky, x.inverse}) {
      for (const fmpq* above : {x.unlucky, x.inverse}) {
        Planted planted(n);
        for (Index k = 0; k < n; k += 2) {
          planted.add_block(k == 0 ? value : x.zero, 2, above);
        }
        planted.mix(random, x.one, n);
        planted.check();
      }
    }
  }
}

// For a scalar matrix with a large entry, the bound on the coefficients is all but met.
TEST(RationalKrylov, MeetsItsBound) {
  const RationalMatrix value(1, 1);
  for (int bits = 20; bits < 90; ++bits) {
    fmpq_set_si(value.at(0, 0), bits % 2 == 0 ? -1 : 1, 1);
    fmpq_mul_2exp(value.at(0, 0), value.at(0, 0), bits);
    Planted planted(21);
    for (Index k = 0; k < 21; ++k) {
      planted.add_block(value.at(0, 0), 1, nullptr);
    }
    planted.check();
  }
}

TEST(RationalKrylov, StopsEarlyOnlyWithoutProof) {
  Random random(3);
  const Numbers x;
  Planted planted(30);
  planted.add_block(x.one, 20, x.one);
  planted.add_block(x.one, 10, x.one);
  planted.mix(random, x.unlucky, 10);
  EXPECT_TRUE(oracle::shares_work([&] { EXPECT_EQ(planted.check(), 2); }));
}

TEST(RationalKrylov, RefusesWhatIsNotSquare) {
  const RationalMatrix a(2, 3);
  EXPECT_THROW(rpm::rational_charpoly(a.get()), std::invalid_argument);
  EXPECT_THROW(rpm::rational_minpoly(a.get()), std::invalid_argument);
}

}  // namespace
