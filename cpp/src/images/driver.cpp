#include "images/driver.hpp"

#include <utility>

namespace rpm {
namespace {

class Trial {
 public:
  Trial(Images& images, const Outcome& outcome)
      : images_(images), outcome_(outcome), bounds_(images.open_trial(outcome)) {}

  // Nothing if the outcome is given up.
  std::optional<Verdict> run(const Demand& demand) {
    std::vector<Rival> rivals = {
        {kCounting, bounds_.counting_cost, [this](double budget) { return count(budget); }}};
    if (demand.proof == Proof::kOptional) {
      rivals.push_back({kChance, outcome_.draws(bounds_.confidence) * bounds_.draw_cost,
                        [this](double budget) { return confirm(budget); }});
    }
    keep_only(rivals, demand.only);
    Pivots pivots = outcome_.pivots;
    for (Rival& shortcut : images_.shortcuts(outcome_, least_worst(rivals), pivots)) {
      rivals.push_back(std::move(shortcut));
    }
    keep_only(rivals, demand.only);
    if (const double cost = least_worst(rivals); std::isinf(cost) || cost > demand.budget) {
      return Verdict{std::nullopt, {}, cost};
    }
    const auto [ground, won] = take_turns(std::move(rivals));
    if (!won) {
      return std::nullopt;
    }
    return Verdict{Finding{std::move(pivots), ground != kChance}, ground};
  }

 private:
  [[nodiscard]] bool agrees(const std::optional<Pivots>& pivots) const {
    return pivots && same_pivots(*pivots, outcome_.pivots);
  }

  // Ground 2. A witness that disagrees may be unlucky, or the outcome may be wrong. A fresh image
  // tells which, and is asked each time that the number of such witnesses has doubled.
  Turn count(double budget) {
    while (weight_ < bounds_.weight) {
      if (counting_cost_ > budget) {
        return Turn::kUnfinished;
      }
      const std::optional<Witness> witness = images_.witness(outcome_, bounds_.weight - weight_);
      if (!witness) {
        return Turn::kLost;
      }
      counting_cost_ += witness->cost;
      if (same_pivots(witness->pivots, outcome_.pivots)) {
        weight_ += witness->weight;
      } else if (++dissenters_ == next_check_) {
        next_check_ *= 2;
        if (!agrees(images_.fresh(outcome_.trial + 1))) {
          return Turn::kLost;
        }
      }
    }
    return Turn::kWon;
  }

  // Ground 4.
  Turn confirm(double budget) {
    for (; static_cast<double>(draws_) < outcome_.draws(bounds_.confidence); ++draws_) {
      if (static_cast<double>(draws_) * bounds_.draw_cost > budget) {
        return Turn::kUnfinished;
      }
      if (!agrees(images_.draw(outcome_))) {
        return Turn::kLost;
      }
    }
    return Turn::kWon;
  }

  Images& images_;
  const Outcome& outcome_;
  const Bounds bounds_;
  double weight_ = 0;  // of the witnesses that agreed
  double counting_cost_ = 0;
  Index dissenters_ = 0;
  Index next_check_ = 1;
  Index draws_ = 0;  // that agreed
};

}  // namespace

Verdict prove(Images& images, const Demand& demand) {
  for (Index trial = 0;; ++trial) {
    std::optional<Pivots> pivots = trial == 0 ? images.first() : images.fresh(trial);
    if (!pivots) {
      return {std::nullopt, {}, INFINITY};
    }
    const Index steps = images.doubt().steps(*pivots);
    if (steps == 0) {
      return {Finding{*std::move(pivots)}, kNoDoubt};
    }
    const Outcome outcome{*std::move(pivots), steps, trial};
    if (auto finding = demand.only.empty() ? images.at_sight(outcome) : std::nullopt) {
      return {std::move(finding), kAtSight};
    }
    if (std::optional<Verdict> verdict = Trial(images, outcome).run(demand)) {
      return *std::move(verdict);
    }
  }
}

}  // namespace rpm
