// Integers in base p, with digits from -p/2 to p/2.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "rational/modular/eliminations.hpp"

namespace rpm {

using Digit = std::int32_t;

class Radix {
 public:
  // An odd prime below 2^31.
  explicit Radix(Prime p) : p_(static_cast<std::int64_t>(p)) {}

  // A number of digits that is enough for every number of that many bits.
  [[nodiscard]] Index digits_for(Index bits) const;

  // Replaces `digits` with those of x, least significant first. Zero has none.
  void split(std::vector<Digit>& digits, const fmpz* x, Meter& meter) {
    digits.clear();
    if (COEFF_IS_MPZ(*x) || 2 * std::abs(*x) > p_) {
      split_long(digits, x, meter);
    } else if (*x != 0) {
      digits.push_back(static_cast<Digit>(*x));
    }
  }
  // to <- the number whose `count` digits lie `step` apart.
  void join(fmpz* to, const Digit* digits, Index count, Index step, Meter& meter);

 private:
  void split_long(std::vector<Digit>& digits, const fmpz* x, Meter& meter);
  void join_by_horner(fmpz* to, const Digit* digits, Index count, Index step);

  std::int64_t p_;
  std::vector<mp_limb_t> limbs_;
  std::deque<Integer> powers_;  // p to the power kHornerDigits * 2^k
};

}  // namespace rpm
