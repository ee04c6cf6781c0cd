// The driver and its turns, on images and rivals that follow a script.
#include <gtest/gtest.h>

#include <string>

#include "images/driver.hpp"

namespace rpm {
namespace {

using Log = std::vector<std::pair<std::string_view, double>>;

// It wins in the first turn that is as long as it `needs`.
Rival scripted(Log& log, std::string_view name, double best, double worst, double stake,
               double needs) {
  const auto advance = [&log, name, needs](double budget) {
    log.emplace_back(name, budget);
    return budget >= needs ? Turn::kWon : Turn::kUnfinished;
  };
  return {name, worst, advance, best, stake};
}

TEST(Turns, BudgetsDoubleAndFollowTheStakes) {
  Log log;
  const Ending ending = take_turns({scripted(log, "sure", 1000, 1000, 0, 1000),
                                    scripted(log, "bold", 10, INFINITY, 1, 900),
                                    scripted(log, "shy", 10, 5000, 0.5, 35)});
  EXPECT_TRUE(ending.won && ending.name == "shy");
  EXPECT_EQ(log,
            (Log{{"bold", 20}, {"shy", 10}, {"bold", 40}, {"shy", 20}, {"bold", 80}, {"shy", 40}}));
}

TEST(Turns, ALoneRivalGetsItsWholeStakeAtOnce) {
  Log log;
  take_turns({scripted(log, "sure", 1000, 1000, 0, 1000), scripted(log, "dear", 1001, 1001, 0, 0),
              scripted(log, "hopeless", 300, 9000, 0.25, 0),
              scripted(log, "lone", 1, 9000, 0.25, 9000)});
  EXPECT_EQ(log, (Log{{"lone", 250}, {"sure", 2000}}));
}

TEST(Turns, AFavouriteThatOverrunsGivesWay) {
  Log log;
  const Ending ending = take_turns(
      {scripted(log, "liar", 10, 10, 0, INFINITY), scripted(log, "sure", 1000, 1000, 0, 1000)});
  EXPECT_EQ(ending.name, "sure");
  EXPECT_LE(log[log.size() - 2].second, 2000);
}

TEST(Turns, ALossEndsThem) {
  Log log;
  const Ending ending =
      take_turns({scripted(log, "sure", 8, 8, 0, 8),
                  {"refuter", INFINITY, [](double) { return Turn::kLost; }, 1, 1}});
  EXPECT_TRUE(!ending.won && ending.name == "refuter" && log.empty());
}

// A full 3 x 3 matrix. A script gives the rank of each image in turn, and then repeats its last.
// Rank 3 leaves no doubt.
class Script final : public Images {
 public:
  std::string outcomes = "2";
  std::string witnesses = "2";
  std::string draws = "2";
  Bounds bounds{10, 10, 5, 1};
  std::array<std::size_t, 3> taken{};  // of each of the three

  Script() {
    doubt_.mark_nonzeros([](Index, Index) { return true; });
  }

  [[nodiscard]] const Doubt& doubt() const override { return doubt_; }
  std::optional<Pivots> first() override { return next(outcomes, taken[0]); }
  std::optional<Pivots> fresh(Index /*trial*/) override { return first(); }
  Bounds open_trial(const Outcome& /*outcome*/) override { return bounds; }
  std::optional<Witness> witness(const Outcome& /*outcome*/, double /*missing*/) override {
    const std::optional<Pivots> pivots = next(witnesses, taken[1]);
    return pivots ? std::optional(Witness{*pivots, 1, 1}) : std::nullopt;
  }
  std::optional<Pivots> draw(const Outcome& /*outcome*/) override { return next(draws, taken[2]); }

 private:
  static std::optional<Pivots> next(const std::string& script, std::size_t& place) {
    const char rank = script[std::min(place++, script.size() - 1)];
    return rank == '.' ? std::nullopt : std::optional(Pivots{rank - '0', {0, 1, 2}, {0, 1, 2}});
  }

  Doubt doubt_{3, 3, {}};
};

using Taken = std::array<std::size_t, 3>;

void expect_verdict(Script& script, const Demand& demand, Index rank, std::string_view ground,
                    const Taken& taken) {
  const Verdict verdict = prove(script, demand);
  EXPECT_EQ(verdict.finding.value().pivots.rank, rank);
  EXPECT_EQ(verdict.ground, ground);
  EXPECT_EQ(verdict.finding->proved, ground != kChance);
  EXPECT_EQ(script.taken, taken);
}

TEST(Driver, NoDoubtTakesOneImage) {
  Script script;
  script.outcomes = "3";
  expect_verdict(script, {}, 3, kNoDoubt, {1, 0, 0});
}

TEST(Driver, OnlyWitnessesThatAgreeAreCounted) {
  Script script;
  script.witnesses = "2111112";  // the first, second and fourth dissent each take a fresh image
  expect_verdict(script, {}, 2, kCounting, {4, 15, 0});
}

TEST(Driver, AWrongOutcomeFallsOneWitnessShortAndItsWeightIsForgotten) {
  Script script;
  script.outcomes = "12";
  script.witnesses = "1111111112";
  expect_verdict(script, {}, 2, kCounting, {3, 20, 0});
}

TEST(Driver, ChanceIsTakenOnlyIfItIsAllowedAndCheaper) {
  Script script;
  expect_verdict(script, {Proof::kOptional}, 2, kCounting, {1, 10, 0});
  script.bounds.counting_cost = 100;
  expect_verdict(script, {Proof::kOptional}, 2, kChance, {2, 10, 14});
  expect_verdict(script, {Proof::kRequired}, 2, kCounting, {3, 20, 14});
}

TEST(Driver, EachTrialAsksOneBitMoreOfChance) {
  Script script;
  script.bounds = {INFINITY, INFINITY, 1, 1};
  script.outcomes = "112";
  script.draws = std::string(65, '1') + "2";  // one short, and then the next trial fails at once
  expect_verdict(script, {Proof::kOptional}, 2, kChance, {3, 0, 66 + 1 + 68});
}

TEST(Driver, SaysWhatItCannotAfford) {
  Script script;
  const Verdict dear = prove(script, {Proof::kRequired, 9});
  EXPECT_TRUE(!dear.finding && dear.cost == 10 && script.taken[1] == 0);
  script.bounds = {};
  EXPECT_TRUE(std::isinf(prove(script, {Proof::kOptional}).cost));
}

TEST(Driver, AcceptsNothingWhenImagesRunOut) {
  Script script;
  script.outcomes = "2.";
  script.witnesses = "22.";
  const Verdict verdict = prove(script, {});
  EXPECT_TRUE(!verdict.finding && std::isinf(verdict.cost));
}

}  // namespace
}  // namespace rpm
