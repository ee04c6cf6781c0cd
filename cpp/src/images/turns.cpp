#include "images/turns.hpp"

#include <algorithm>

namespace rpm {
namespace {

// Of two that cost the same, the earlier.
std::size_t favourite_of(const std::vector<Rival>& rivals) {
  const auto is_cheaper = [](const Rival& a, const Rival& b) { return a.worst < b.worst; };
  return std::min_element(rivals.begin(), rivals.end(), is_cheaper) - rivals.begin();
}

// A rival that is alone has none to take turns with, so rounds start where two could end.
double first_round(const std::vector<Rival>& rivals) {
  const std::size_t favourite = favourite_of(rivals);
  double first = rivals[favourite].best;
  double second = rivals[favourite].worst;
  for (std::size_t k = 0; k < rivals.size(); ++k) {
    if (k != favourite && rivals[k].stake > 0) {
      const double round = rivals[k].best / rivals[k].stake;
      second = std::min(second, std::max(first, round));
      first = std::min(first, round);
    }
  }
  return std::max(second, 1.0);
}

}  // namespace

double least_worst(const std::vector<Rival>& rivals) {
  return rivals.empty() ? INFINITY : rivals[favourite_of(rivals)].worst;
}

Ending take_turns(std::vector<Rival> rivals) {
  std::vector<double> given(rivals.size());
  for (double round = first_round(rivals);;) {
    const std::size_t favourite = favourite_of(rivals);
    for (std::size_t t = 1; t <= rivals.size(); ++t) {  // the favourite goes last
      const std::size_t k = (favourite + t) % rivals.size();
      Rival& rival = rivals[k];
      const double stake = k == favourite ? 1 : rival.stake;
      // In the round that should be its last, the favourite gets room for an error in its estimate.
      const double budget = round * (k == favourite && round >= rival.worst ? 2 : stake);
      if (stake == 0 || round < rival.best / stake || budget <= given[k]) {
        continue;
      }
      if (const Turn turn = rival.advance(given[k] = budget); turn != Turn::kUnfinished) {
        return {rival.name, turn == Turn::kWon};
      }
      rival.worst = budget >= rival.worst ? 2 * budget : rival.worst;
    }
    const double worst = least_worst(rivals);
    round = round < worst ? std::min(2 * round, worst) : 2 * round;
  }
}

void keep_only(std::vector<Rival>& rivals, std::string_view name) {
  const auto is_other = [name](const Rival& rival) { return !name.empty() && rival.name != name; };
  rivals.erase(std::remove_if(rivals.begin(), rivals.end(), is_other), rivals.end());
}

}  // namespace rpm
