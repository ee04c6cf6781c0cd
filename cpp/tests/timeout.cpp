// A test that hangs prints its stack, and ends the run.
#include <execinfo.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <string_view>

#include "oracle.hpp"

namespace {

constexpr unsigned kSeconds = 600;

void give_up(int /*signal*/) {
  constexpr std::string_view kMessage = "The test has timed out in:\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  std::array<void*, 64> frames{};
  backtrace_symbols_fd(frames.data(), backtrace(frames.data(), frames.size()), STDERR_FILENO);
  _exit(1);
}

class Timeout : public testing::EmptyTestEventListener {
  void OnTestStart(const testing::TestInfo& /*test*/) override {
    void* frame = nullptr;
    backtrace(&frame, 1);  // its first call allocates
    std::signal(SIGALRM, give_up);
    alarm(kSeconds * oracle::rounds());
  }
  void OnTestEnd(const testing::TestInfo& /*test*/) override { alarm(0); }
};

[[maybe_unused]] const bool kIsListening =
    (testing::UnitTest::GetInstance()->listeners().Append(new Timeout), true);

TEST(TimeoutDeathTest, PrintsTheStack) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(raise(SIGALRM), testing::ExitedWithCode(1), "timed out in:\n.*rpm_tests");
}

}  // namespace
