// How an operation chooses among its methods.
//
// An operation has a problem, a table of methods and a dispatcher. A method has a cost, which is in
// nanoseconds on one thread, and a function that runs it. A test can name any method on any
// problem.
#pragma once

#include <array>

namespace rpm {

// Of two that cost the same, the earlier.
template <class Method, std::size_t kCount, class Problem>
const Method& cheapest(const std::array<const Method*, kCount>& methods, const Problem& problem) {
  const Method* choice = methods[0];
  double least = choice->cost(problem);
  for (std::size_t k = 1; k < kCount; ++k) {
    if (const double cost = methods[k]->cost(problem); cost < least) {
      least = cost;
      choice = methods[k];
    }
  }
  return *choice;
}

}  // namespace rpm
