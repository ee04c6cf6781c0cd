// Rival ways to one result, which take turns until one of them ends.
//
// Bounds on the size of numbers are often far above the truth, so estimates alone cannot choose.
// The rival that costs least at worst is the favourite. Each other may risk a share of that cost,
// its stake, on a problem that is easier than it looks.
#pragma once

#include <cmath>
#include <functional>
#include <string_view>
#include <vector>

namespace rpm {

enum class Turn { kUnfinished, kWon, kLost };

// All costs are in nanoseconds, counted from the rival's start.
struct Rival {
  std::string_view name;
  double worst;  // infinite if it has no bound; such a rival is never the favourite
  // Works until it has a result, or has spent about `budget` in all. The budget grows from each
  // call to the next. A rival may start again each time, and one that cannot stop may ignore it.
  std::function<Turn(double budget)> advance;
  double best = worst;  // it gets no turn that is shorter
  double stake = 0;     // its budget beside the favourite's, at most 1
};

// What the favourite costs at worst.
double least_worst(const std::vector<Rival>& rivals);

struct Ending {
  std::string_view name;  // of the rival that won or lost
  bool won;
};

// Runs rounds until a rival wins or loses. One at least has a finite `worst`.
//
// The budget doubles from each round to the next. So if the favourite keeps to its estimate W, the
// others spend at most W times their stakes; and if one of them needs only C, it ends in a round of
// less than 2 C / stake, unless it was alone until W. A favourite that overruns is expected to take
// twice what it has had, and so in time gives way to another.
Ending take_turns(std::vector<Rival> rivals);

// Leaves the rival of that name, if there is one, or all if the name is empty.
void keep_only(std::vector<Rival>& rivals, std::string_view name);

}  // namespace rpm
