// How plans are checked, timed and chosen.
#include "product/choice.hpp"

#include <gtest/gtest.h>

#include "oracle.hpp"
#include "product/product.hpp"
#include "runtime/session.hpp"

namespace {

using oracle::Dense, rpm::Index, rpm::Plan;

std::vector<std::string> warnings;
decltype(Plan::multiply) sound_multiply;

// The plans of the kernel in use, with records of their own, as in a new process.
struct FreshPlans {
  explicit FreshPlans(std::uint64_t p)
      : products(rpm::current_kernel().word_products(rpm::Modulus(p))),
        records(products.plans.size()) {
    for (std::size_t k = 0; k < records.size(); ++k) {
      products.plans[k].record = &records[k];
    }
  }

  void check_product(Index n) const {
    oracle::Random random(n);
    const Dense a = oracle::random_matrix(random, products.modulus.p, n, n);
    const rpm::Matrix x = oracle::to_core(a, rpm::prime_field(a.p));
    const rpm::Matrix c = oracle::to_core(a, x.field());
    const rpm::Session session;
    rpm::submul(products, whole(c), whole(x), whole(x));
    EXPECT_TRUE(oracle::from_core(c, a.p) == oracle::submul(a, a, a));
  }

  rpm::WordProducts products;
  std::vector<rpm::Record> records;
};

TEST(Choice, ABrokenPlanIsDroppedWithOneWarning) {
  FreshPlans fresh(131071);
  Plan& plan = fresh.products.plans.front();
  plan.term_cost = plan.pack_cost = plan.reduce_cost = 1e-6;
  sound_multiply = plan.multiply;
  plan.multiply = [](const Plan& self, rpm::Window c, rpm::Packed a, rpm::Packed b,
                     const Index* depths, void* sums) {
    sound_multiply(self, c, a, b, depths, sums);
    c.at<std::uint32_t>(c.rows - 1)[c.cols - 1] ^= 1;
  };
  warnings.clear();
  rpm::set_warning_handler([](const char* message) { warnings.emplace_back(message); });
  fresh.check_product(100);
  fresh.check_product(120);
  rpm::set_warning_handler(nullptr);
  EXPECT_TRUE(plan.record->broken);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_NE(warnings[0].find(plan.multiplier), std::string::npos);
}

TEST(Choice, ABrokenPlanForStripsIsDroppedWithOneWarning) {
  const rpm::Session session;
  static const rpm::StripPlan* const sound = rpm::best_strip_plan(rpm::current_kernel(), 0);
  if (sound == nullptr) {
    GTEST_SKIP() << "this kernel has no strips";
  }
  rpm::Record record;
  rpm::StripPlan broken = *sound;
  broken.record = &record;
  broken.term_cost /= 100;
  broken.multiply = [](rpm::BitStrip* c, const rpm::BitStrip* picks, const void* tables,
                       Index stride, const Index* depths, Index words) {
    sound->multiply(c, picks, tables, stride, depths, words);
    c[8 * words - 1].bytes.back() ^= 128;
  };
  const rpm::Group group{nullptr, nullptr, &broken};
  rpm::Kernel kernel = rpm::current_kernel();
  kernel.groups.push_back(&group);
  warnings.clear();
  rpm::set_warning_handler([](const char* message) { warnings.emplace_back(message); });
  EXPECT_EQ(rpm::best_strip_plan(kernel, 0), sound);
  kernel.groups = {&group};
  EXPECT_EQ(rpm::best_strip_plan(kernel, 1e12), nullptr);
  rpm::set_warning_handler(nullptr);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_NE(warnings[0].find("strips"), std::string::npos);
}

TEST(Choice, TinyProductsTimeNothingAndLargeOnesDo) {
  const FreshPlans fresh(131071);
  const auto timed = [&] {
    return std::count_if(fresh.records.begin(), fresh.records.end(),
                         [](const rpm::Record& record) { return record.timed.load(); });
  };
  fresh.check_product(4);
  EXPECT_EQ(timed(), 0);
  const rpm::Session session;
  EXPECT_NE(rpm::best_plan(fresh.products, {4000, 4000, 4000}, 1e18), nullptr);
  EXPECT_GT(timed(), 0);
}

TEST(Choice, ASlowCpuDoesNotSendLargeProductsToTheUntimedRival) {
  const FreshPlans fresh(5);
  const rpm::Session session;
  const rpm::Shape shape{500, 500, 500};
  const double rival = 1.5 * rpm::plan_cost(fresh.products.plans.front(), shape);
  for (const Plan& plan : fresh.products.plans) {
    plan.record->timed = true;
    plan.record->slowness = 100;
  }
  EXPECT_NE(rpm::best_plan(fresh.products, shape, rival), nullptr);
  EXPECT_EQ(rpm::best_plan(fresh.products, shape, 1), nullptr);
}

TEST(Choice, AMeasuredRateOverrulesTheGuess) {
  const FreshPlans fresh(251);
  const rpm::Session session;
  for (const Plan& fast : fresh.products.plans) {
    for (const Plan& plan : fresh.products.plans) {
      plan.record->timed = true;
      plan.record->slowness = &plan == &fast ? 1e-4 : 1;
    }
    EXPECT_EQ(rpm::best_plan(fresh.products, {500, 500, 500}, 1e18), &fast);
    fresh.check_product(70);
  }
}

}  // namespace
