// The caller's floating-point environment changes no result, and is left as it was.
#include <gtest/gtest.h>

#include <atomic>
#include <cfenv>
#include <thread>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "oracle.hpp"
#include "runtime/session.hpp"

namespace {

using rpm::Index;

class Rounding : public testing::TestWithParam<int> {
 protected:
  Rounding() { std::fesetround(GetParam()); }
  ~Rounding() override { std::fesetround(FE_TONEAREST); }
};

TEST_P(Rounding, ChangesNoFactor) {
  oracle::Random random(GetParam());
  for (const std::uint64_t p : oracle::boundary_primes()) {
    const oracle::Dense a = oracle::planted(random, p, 90, 100, 60).first;
    const oracle::Factors expected = oracle::eliminate(a);
    for (const std::string& kernel : rpm::kernels()) {
      const oracle::Setting setting(kernel);
      EXPECT_TRUE(oracle::run_core(a) == expected) << kernel << " " << p;
    }
  }
  EXPECT_EQ(std::fegetround(), GetParam());
}

TEST_P(Rounding, IsToNearestInEveryThread) {
  const oracle::Setting setting(rpm::kernel(), 2);
  const rpm::Session session;
  std::atomic<int> arrived{0};
  rpm::parallel_for(2, 1e9, [&](Index) {
    EXPECT_EQ(std::fegetround(), FE_TONEAREST);
    for (++arrived; arrived < 2;) {
      std::this_thread::yield();
    }
  });
}

TEST_P(Rounding, SurvivesAMonitorThatChangesItAndAnException) {
  int calls = 0;
  const auto meddle = [](void* count, double) {
    std::fesetround(FE_UPWARD);
    return ++*static_cast<int*>(count) < 2;
  };
  const rpm::Monitor monitor(meddle, &calls);
  const auto work = [] {
    const rpm::Session session;
    while (std::fegetround() == FE_TONEAREST) {
      rpm::checkpoint(1e6);
    }
  };
  EXPECT_THROW(work(), rpm::Interrupted);
  EXPECT_EQ(std::fegetround(), GetParam());
}

INSTANTIATE_TEST_SUITE_P(, Rounding, testing::Values(FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO));

#ifdef __x86_64__
TEST(VectorUnit, ItsOwnModeAndTrapsAreSetAside) {
  oracle::Random random(1);
  const oracle::Dense a = oracle::planted(random, 2147483647, 200, 200, 100).first;
  const oracle::Factors expected = oracle::eliminate(a);
  const unsigned before = _mm_getcsr();
  const unsigned odd = (_MM_MASK_MASK & ~_MM_MASK_INVALID) | _MM_ROUND_DOWN | _MM_FLUSH_ZERO_ON;
  _mm_setcsr(odd);
  const oracle::Factors found = oracle::run_core(a);
  const unsigned after = _mm_getcsr();
  _mm_setcsr(before);
  EXPECT_TRUE(found == expected);
  EXPECT_EQ(after & ~_MM_EXCEPT_MASK, odd);
}
#endif

}  // namespace
