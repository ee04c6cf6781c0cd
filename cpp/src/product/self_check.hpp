// Each plan proves itself on this CPU before its first use, against plain code.
#pragma once

#include "kernels/plans/bit_plan.hpp"
#include "kernels/plans/strip_plan.hpp"
#include "kernels/plans/word_plan.hpp"

namespace rpm {

// Whether the plan may be used. It is checked the first time, and again for each longer prime,
// whose sums come nearer to overflowing. One that fails is dropped for good, with a warning.
bool is_sound(const Plan& plan);
bool is_sound(const BitPlan& plan);
bool is_sound(const StripPlan& plan);

}  // namespace rpm
