// Tuning values of threads, interruption and temporary memory.
// They affect speed alone, unless a comment says otherwise. Costs are in nanoseconds.
#pragma once

#include <chrono>

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// How often a long call asks its Monitor whether to go on, and the work between two looks at the
// clock.
inline constexpr auto kPollInterval = std::chrono::milliseconds(20);
inline constexpr double kPollCost = 1e5;

// The share of one loop that repays starting a worker thread, the share that is worth handing to a
// worker that is already running, and the size of the pieces that a range is cut into.
inline constexpr double kStartCost = 5e5;
inline constexpr double kCostPerThread = 1e4;
inline constexpr double kRangeCost = 2e4;

// The bytes in the chunks of a thread's stack of temporaries. The first chunk stays with its thread
// between calls, so that small calls touch no new page. It is smaller than a huge page.
inline constexpr Index kFirstChunk = Index{15} << 17;
inline constexpr Index kLaterChunk = Index{8} << 20;

}  // namespace rpm::tuning
