#include <gmp.h>

#include <flint/fq_nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <stdexcept>

#include "fields/extension/evaluation_product.hpp"
#include "fields/planes/plane_field.hpp"
#include "large_field_checks.hpp"
#include "product/formula.hpp"

namespace rpm::large_field {
namespace {

// GF(p^k) with a random modulus, against FLINT's fq_nmod.
class Extension final : public Checks {
 public:
  Extension(std::uint64_t p, Index k) : p_(p), k_(k), bits_(entry_bits(*prime_field(p))) {
    nmod_poly_t modulus;
    nmod_poly_init(modulus, p);
    modulus_.resize(k + 1);
    do {
      for (Index i = 0; i <= k; ++i) {
        modulus_[i] = i == k ? 1 : generator_() % p;
        nmod_poly_set_coeff_ui(modulus, i, modulus_[i]);
      }
    } while (nmod_poly_is_irreducible(modulus) == 0);
    field_ = extension_field(p, modulus_);
    fq_nmod_ctx_init_modulus(context_, modulus, "x");
    nmod_poly_clear(modulus);
    for (fq_nmod_struct& x : values_) {
      fq_nmod_init(&x, context_);
    }
  }

  ~Extension() override {
    for (fq_nmod_struct& x : values_) {
      fq_nmod_clear(&x, context_);
    }
    fq_nmod_ctx_clear(context_);
  }

  [[nodiscard]] const std::vector<std::uint64_t>& modulus() const { return modulus_; }

  // Whether or not that shape repays the conversion.
  void check_product_on_planes(Index m, Index depth, Index n) {
    const PlaneField* const planes = field_->on_planes();
    ASSERT_EQ(planes != nullptr, k_ <= 32);
    if (planes != nullptr) {
      check_product_by({m, depth, n}, false, [&](Window c, Window a, Window b) {
        const InPlanes sums(*planes, c);
        const InPlanes left(*planes, a);
        const InPlanes right(*planes, b);
        planes->submul(sums, left, right);
        planes->merge(sums, c);
      });
    }
  }

  // Also at the greatest depth of one product over the integers, and past it.
  void check_evaluation() {
    const EvaluationProduct method(byte_field(), prime_field(p_), modulus_);
    check_product({5, 7, 6}, false, &method);
    const Index depth = std::min<Index>(method.max_depth(), 1000);
    check_product({1, depth, 2}, true, &method);
    check_product({2, 2 * depth + 1, 1}, true, &method);
  }

 private:
  Entry random() override {
    return pack([&](Index) { return generator_() % p_; });
  }
  Entry largest() override {
    return pack([&](Index) { return p_ - 1; });
  }

  Entry submul(const Entry& c, const Entry& a, const Entry& b) override {
    fq_nmod_struct* const x = unpack(0, a);
    fq_nmod_mul(x, x, unpack(1, b), context_);
    fq_nmod_sub(x, unpack(1, c), x, context_);
    return pack([&](Index i) { return nmod_poly_get_coeff_ui(x, i); });
  }

  template <class Coefficient>
  Entry pack(const Coefficient& coefficient) {
    Entry entry = zero();
    for (Index i = 0; i < k_; ++i) {
      const std::uint64_t value = coefficient(i);
      for (Index bit = 0; bit < bits_; bit += 8) {
        entry[(i * bits_ + bit) / 8] |= (value >> bit) << (i * bits_ % 8);
      }
    }
    return entry;
  }

  fq_nmod_struct* unpack(int slot, const Entry& entry) {
    fq_nmod_struct* const x = &values_[slot];
    nmod_poly_zero(x);
    for (Index i = 0; i < k_; ++i) {
      std::uint64_t value = 0;
      std::memcpy(&value, &entry[i * bits_ / 8], (bits_ + 7) / 8);
      nmod_poly_set_coeff_ui(x, i, p_ == 2 ? (value >> (i % 8)) & 1 : value);
    }
    return x;
  }

  std::uint64_t p_;
  Index k_;
  Index bits_;
  std::vector<std::uint64_t> modulus_;
  fq_nmod_ctx_t context_;
  std::array<fq_nmod_struct, 2> values_{};
};

class ExtensionTest : public testing::TestWithParam<std::pair<std::uint64_t, Index>> {};

TEST_P(ExtensionTest, DifferentialAgainstFlint) {
  const auto [p, k] = GetParam();
  Extension field(p, k);
  for (int round = 0; round < oracle::rounds(); ++round) {
    field.check_scalars();
    field.check_thin_products();
    field.check_product({40, 33, 50});
    field.check_product({33, 40, 50}, true);
    field.check_elimination(k > 20 ? 11 : 25, k > 20 ? 13 : 21, k > 20 ? 7 : 14);
  }
}

// Both sides of each width of storage, with the largest prime that it holds.
const std::pair<std::uint64_t, Index> kFields[] = {
    {2, 2},          {2, 7},
    {2, 8},          {2, 9},
    {2, 16},         {2, 20},
    {2, 32},         {2, 33},
    {2, 64},         {2, 65},
    {2, 128},        {2, 131},
    {3, 2},          {3, 20},
    {5, 33},         {251, 3},
    {257, 2},        {65521, 9},
    {65537, 5},      {4294967291, 3},
    {4294967311, 2}, {18446744073709551557U, 3},
};
INSTANTIATE_TEST_SUITE_P(Fields, ExtensionTest, testing::ValuesIn(kFields));

TEST(Threads, ExtensionFields) {
  Extension(2, 20).check_threads(300);
  Extension(3, 20).check_threads(150);
  Extension(65537, 2).check_threads(250);
}

TEST(ExtensionField, ProductsSpanSeveralTiles) {
  for (const auto& [p, k] : {std::pair<std::uint64_t, Index>{2, 20}, {3, 2}, {7, 5}}) {
    Extension field(p, k);
    field.check_product({530, 520, 3});
    field.check_product({520, 530, 3});
    field.check_product({3, 1100, 5});
    field.check_product({4, 3, 1100});
    field.check_product({3, 4, 1100});
  }
}

// With just enough points in GF(p), with too few by a formula, and through each of the larger
// primes.
TEST(ExtensionField, Evaluation) {
  for (const auto& [p, k] : {std::pair<std::uint64_t, Index>{3, 2},
                             {7, 4},
                             {3, 3},
                             {7, 5},
                             {5, 10},
                             {5, 16},
                             {5, 17},
                             {29, 16},
                             {31, 17},
                             {59, 31},
                             {65521, 5},
                             {18446744073709551557U, 4}}) {
    SCOPED_TRACE(testing::Message() << p << "^" << k);
    Extension(p, k).check_evaluation();
  }
}

// Each degree has its own places, and its own size of entries.
TEST(ExtensionField, EveryDegreeOnPlanes) {
  for (const std::uint64_t p : {2, 3}) {
    for (Index k = 2; k <= 33; ++k) {
      SCOPED_TRACE(testing::Message() << p << "^" << k);
      Extension field(p, k);
      field.check_product_on_planes(9, 10, 70);
      field.check_elimination(5, 6, 4);
    }
  }
}

TEST(ExtensionField, FormulasHaveFewProducts) {
  for (const auto& [p, k, products] : {std::array{2, 2, 3},
                                       {2, 3, 6},
                                       {2, 4, 9},
                                       {2, 5, 13},
                                       {2, 6, 15},
                                       {2, 7, 22},
                                       {2, 8, 24},
                                       {2, 16, 60},
                                       {3, 2, 3},
                                       {3, 3, 6},
                                       {3, 4, 9},
                                       {3, 5, 12},
                                       {3, 6, 15}}) {
    const Extension field(p, k);
    EXPECT_EQ(Formula(p, {field.modulus().begin(), field.modulus().end()}).count, products);
    EXPECT_EQ(Formula::count_for(p, k), products);
  }
}

TEST(ExtensionField, RefusesWhatIsNotAField) {
  EXPECT_THROW(extension_field(4, {1, 1, 1}), std::invalid_argument);
  EXPECT_THROW(extension_field(3, {}), std::invalid_argument);
  EXPECT_THROW(extension_field(3, {1, 1}), std::invalid_argument);
  EXPECT_THROW(extension_field(3, {2, 0, 2}), std::invalid_argument);
  EXPECT_THROW(extension_field(3, {4, 0, 1}), std::invalid_argument);
  EXPECT_THROW(extension_field(3, {2, 0, 1}), std::invalid_argument);
  EXPECT_THROW(extension_field(3, {0, 0, 1}), std::invalid_argument);
  EXPECT_THROW(extension_field(2, {1, 0, 1, 0, 1}), std::invalid_argument);
}

}  // namespace
}  // namespace rpm::large_field
