// What every kind of plan keeps of its checks and its timing.
#pragma once

#include <atomic>

namespace rpm {

// What this process has learnt of one plan on this CPU, over all the primes that it serves.
struct Record {
  std::atomic<int> checked_bits{0};  // it gave the right product modulo a prime of this length
  std::atomic<bool> broken{false};   // it gave a wrong one, and is never used again
  std::atomic<bool> timed{false};
  std::atomic<double> slowness{1};  // its measured time over the time that its costs predict
};

}  // namespace rpm
