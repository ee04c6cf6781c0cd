// How the eliminations that need no order choose their way. It never affects a result, and a test
// can force each way at any size.
#pragma once

#include "tuning/sparse.hpp"

namespace rpm {

struct Steering {
  double free_share = tuning::kFreeShare;  // beside the elimination in the given order
  double dense_weight = 1;                 // multiplies the cost of every dense way
  double exact_weight = 1;                 // multiplies the budget of arithmetic on fractions
};

}  // namespace rpm
