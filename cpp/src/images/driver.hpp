// The one driver that takes the pivots of a matrix from its images, and proves them.
//
// The pivots of an image are an outcome. By doubt.hpp, if an outcome is wrong then one minor D of
// the matrix is not zero, yet vanishes in every image that gives that outcome; and D has at most as
// many rows as the last step in doubt. An outcome is accepted on one of four grounds, and on no
// other:
//
//  1. No step is in doubt. Then there is no such D.
//
//  2. Counting. A witness is an image with a weight: the bits of its prime, say. The kind of matrix
//     gives a weight that the witnesses at which one non-zero minor vanishes cannot reach together:
//     the bits of Hadamard's bound, say. If those that give the outcome reach it, there is no such
//     D.
//
//  3. A shortcut of that kind of matrix, with an argument of its own.
//
//  4. Chance, where no proof is asked for. The kind gives a number c such that one non-zero minor
//     vanishes in a random draw with probability at most 2^-c. Outcomes are put on trial one after
//     another, and that of trial t = 0, 1, ... is accepted if ceil((66 + t) / c) draws all give it.
//     They are made after the outcome, and so D, is fixed, and serve no other trial. A wrong
//     outcome thus passes with probability at most 2^-(66 + t), and in all trials together, 2^-65.
//
// The last three are rivals, which take turns (turns.hpp). Estimates and budgets decide only which
// of them ends first, and a trial that is given up accepts nothing. So neither can make a result
// wrong.
#pragma once

#include <optional>

#include "images/doubt.hpp"
#include "images/turns.hpp"
#include "rpm/rational.hpp"

namespace rpm {

struct Outcome {
  Pivots pivots;
  Index steps;  // the last in doubt, which is not 0
  Index trial;

  // How many draws must agree, if each misses a wrong outcome with probability 2^-confidence. It is
  // infinite unless that is positive.
  [[nodiscard]] double draws(double confidence) const {
    return confidence > 0 ? std::ceil((66 + static_cast<double>(trial)) / confidence) : INFINITY;
  }
};

struct Witness {
  Pivots pivots;
  double weight;  // which counts only if those are the outcome
  double cost;
};

// What a kind of matrix says of every minor on at most `steps` rows that the outcome could miss.
// Costs are in nanoseconds. A ground that cannot be had keeps its infinite cost.
struct Bounds {
  double weight = INFINITY;  // of ground 2
  double counting_cost = INFINITY;
  double confidence = 0;  // c, of ground 4
  double draw_cost = INFINITY;
};

// What a kind of matrix supplies. A method that gives nothing has found no image.
class Images {
 public:
  virtual ~Images() = default;

  [[nodiscard]] virtual const Doubt& doubt() const = 0;
  // The pivots of a cheap image, which are likely to be right.
  virtual std::optional<Pivots> first() = 0;
  // Those of a random image, which are all but sure to be, for that trial.
  virtual std::optional<Pivots> fresh(Index trial) = 0;

  // Shortcuts that are tried at once, since they cost less than finding the bounds.
  virtual std::optional<Finding> at_sight(const Outcome& /*outcome*/) { return std::nullopt; }
  // Opens the trial of the outcome that first() or fresh() gave last. It lasts until the next call.
  virtual Bounds open_trial(const Outcome& outcome) = 0;
  // No witness comes twice in one trial. `missing` is the weight that is still wanted.
  virtual std::optional<Witness> witness(const Outcome& outcome, double missing) = 0;
  // It is independent of all that came before.
  virtual std::optional<Pivots> draw(const Outcome& outcome) = 0;
  // The other shortcuts. One that wins has set `proved`, which starts as the outcome, to the true
  // pivots; one that loses has refuted the outcome. Grounds 2 and 4 would cost `to_beat`, which is
  // infinite if they are barred. Those that cannot compete need not be planned.
  virtual std::vector<Rival> shortcuts(const Outcome& /*outcome*/, double /*to_beat*/,
                                       Pivots& /*proved*/) {
    return {};
  }
};

// The names of the grounds. Each shortcut that takes turns has its own.
inline constexpr std::string_view kNoDoubt = "no doubt";
inline constexpr std::string_view kCounting = "counting";
inline constexpr std::string_view kAtSight = "at sight";
inline constexpr std::string_view kChance = "chance";

struct Demand {
  Proof proof = Proof::kRequired;
  double budget = INFINITY;  // no trial is run that is expected to take more nanoseconds
  std::string_view only{};   // if not empty, the one rival that may settle a doubt
};

struct Verdict {
  std::optional<Finding> finding;
  std::string_view ground;
  double cost = 0;  // without a finding: what one is expected to take, which may be infinite
};

Verdict prove(Images& images, const Demand& demand);

}  // namespace rpm
