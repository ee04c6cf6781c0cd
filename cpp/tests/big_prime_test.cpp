#include <gmp.h>

#include <flint/fmpz.h>

#include <stdexcept>

#include "fields/big_prime/residue_product.hpp"
#include "large_field_checks.hpp"
#include "rational/integers.hpp"

namespace rpm::large_field {
namespace {

// The prime 2^bits + offset.
using Near = std::pair<int, int>;

void set_near(fmpz* x, Near near) {
  fmpz_one(x);
  fmpz_mul_2exp(x, x, near.first);
  fmpz_add_si(x, x, near.second);
}

// GF(p), against FLINT's integers.
class BigPrime final : public Checks {
 public:
  explicit BigPrime(Near near) {
    set_near(p_, near);
    field_ = big_prime_field(p_);
  }

  void check_residues(const Shape& shape, bool extreme) {
    std::vector<Limb> limbs(size() / 8);
    fmpz_get_ui_array(limbs.data(), size() / 8, p_);
    const Montgomery arithmetic(limbs);
    const ResidueProduct method(byte_field(), arithmetic);
    check_product(shape, extreme, &method);
  }

 private:
  Entry random() override {
    Entry entry = zero();
    std::generate(entry.begin(), entry.end(), std::ref(generator_));
    return pack(unpack(x_, entry));
  }

  Entry largest() override {
    fmpz_set_si(x_, -1);
    return pack(x_);
  }

  Entry submul(const Entry& c, const Entry& a, const Entry& b) override {
    fmpz_submul(unpack(x_, c), unpack(y_, a), unpack(z_, b));
    return pack(x_);
  }

  Entry pack(fmpz* x) {
    Entry entry = zero();
    fmpz_mod(x, x, p_);
    fmpz_get_ui_array(reinterpret_cast<ulong*>(entry.data()), size() / 8, x);
    return entry;
  }

  fmpz* unpack(fmpz* x, const Entry& entry) {
    fmpz_set_ui_array(x, reinterpret_cast<const ulong*>(entry.data()), size() / 8);
    return x;
  }

  Integer p_, x_, y_, z_;
};

class BigPrimeTest : public testing::TestWithParam<Near> {};

TEST_P(BigPrimeTest, DifferentialAgainstFlint) {
  BigPrime field(GetParam());
  for (int round = 0; round < oracle::rounds(); ++round) {
    field.check_scalars();
    field.check_thin_products();
    field.check_product({2, 300, 90}, true);
    field.check_product({90, 300, 2});
    field.check_product({100, 90, 80});
    field.check_residues({3, 4, 35}, false);
    field.check_residues({2, 200, 3}, true);
    field.check_elimination(45, 38, 25);
  }
}

// The least and the greatest primes of several lengths in limbs, and those that are used most.
INSTANTIATE_TEST_SUITE_P(Primes, BigPrimeTest,
                         testing::Values(Near{64, 13}, Near{127, -1}, Near{128, -159},
                                         Near{128, 51}, Near{192, -237}, Near{255, -19},
                                         Near{256, -189}, Near{320, -197}, Near{384, -317},
                                         Near{521, -1}, Near{1279, -1}));

// These primes leave the least room below the product of 8 and 10 small ones.
TEST(BigPrimeField, ResiduesHoldTheLargestSums) {
  for (const Near& near : {Near{85, -19}, Near{108, -59}}) {
    BigPrime(near).check_residues({2, ResidueProduct::kMaxDepth, 3}, true);
  }
}

TEST(Threads, BigPrimes) {
  BigPrime({127, -1}).check_threads(220);
  BigPrime({4253, -1}).check_threads(18);
}

TEST(BigPrimeField, ResiduesSpanSeveralTiles) {
  BigPrime field({521, -1});
  for (const Checks::Shape& shape : {Checks::Shape{2, 2500, 2}, {800, 1, 200}, {2, 2, 1500}}) {
    field.check_residues(shape, false);
  }
}

TEST(BigPrimeField, TheLongestPrimeForResidues) {
  BigPrime({4096, -2549}).check_residues({2, 120, 2}, true);
}

TEST(BigPrimeField, APrimeTooLongForResidues) {
  BigPrime field({4253, -1});
  field.check_product({3, 4, 5}, true);
  field.check_elimination(5, 6, 3);
}

TEST(BigPrimeField, TakesWordSizePrimesAndRefusesComposites) {
  Integer p(251);
  EXPECT_EQ(entry_bits(*big_prime_field(p)), 8);
  for (const Near& near : {Near{0, -1}, Near{0, -8}, Near{4, -1}, Near{64, 0}, Near{128, 1}}) {
    set_near(p, near);
    EXPECT_THROW(big_prime_field(p), std::invalid_argument);
  }
}

}  // namespace
}  // namespace rpm::large_field
