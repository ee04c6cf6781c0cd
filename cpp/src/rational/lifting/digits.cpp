#include "rational/lifting/digits.hpp"

#include <cmath>

namespace rpm {

Index Radix::digits_for(Index bits) const {
  return static_cast<Index>(static_cast<double>(bits + 2) / std::log2(p_)) + 1;
}

void Radix::split_long(std::vector<Digit>& digits, const fmpz* x, Meter& meter) {
  const int sign = fmpz_sgn(x);
  Index size = limbs_of(x);
  limbs_.assign(size, static_cast<mp_limb_t>(std::abs(*x)));
  if (COEFF_IS_MPZ(*x)) {
    std::copy_n(COEFF_TO_PTR(*x)->_mp_d, size, limbs_.begin());
  }
  // Two digits of the absolute value at a time. One above p / 2 carries into the next.
  for (std::int64_t carry = 0; size > 0 || carry > 0;) {
    meter.pass(size);
    auto pair = static_cast<std::int64_t>(
        size == 0 ? 0 : mpn_divrem_1(limbs_.data(), 0, limbs_.data(), size, p_ * p_));
    size -= size > 0 && limbs_[size - 1] == 0 ? 1 : 0;
    for (const std::int64_t digit : {pair % p_, pair / p_}) {
      const std::int64_t sum = digit + carry;
      carry = 2 * sum > p_ ? 1 : 0;
      digits.push_back(static_cast<Digit>(sign * (sum - carry * p_)));
    }
  }
  while (digits.back() == 0) {
    digits.pop_back();
  }
}

void Radix::join(fmpz* to, const Digit* digits, Index count, Index step, Meter& meter) {
  while (count > 0 && digits[(count - 1) * step] == 0) {
    --count;
  }
  if (count <= tuning::kHornerDigits) {
    meter.spend(static_cast<double>(count * (count + 64)) / 16, count / 2);
    join_by_horner(to, digits, count, step);
    return;
  }
  std::size_t level = 0;
  while (tuning::kHornerDigits << (level + 1) < count) {
    ++level;
  }
  const Index low = tuning::kHornerDigits << level;
  meter.multiply(2, count / 2);
  while (powers_.size() <= level) {
    fmpz* const power = powers_.emplace_back(p_);
    fmpz_pow_ui(power, power, tuning::kHornerDigits << (powers_.size() - 1));
  }
  Integer high;
  join(high, digits + low * step, count - low, step, meter);
  join(to, digits, low, step, meter);
  fmpz_addmul(to, high, powers_[level]);
}

// The leading digit is not zero, and gives the sign. Every leading part of the number has that sign
// too, so the absolute value is built up without ever passing through zero.
void Radix::join_by_horner(fmpz* to, const Digit* digits, Index count, Index step) {
  const auto pair = [&](Index k) {
    return digits[k * step] + (k + 1 < count ? p_ * digits[(k + 1) * step] : 0);
  };
  if (count <= 2) {
    fmpz_set_si(to, count == 0 ? 0 : pair(0));
    return;
  }
  const std::int64_t sign = digits[(count - 1) * step] < 0 ? -1 : 1;
  limbs_.resize(count / 2 + 2);
  mp_limb_t* const limbs = limbs_.data();
  Index k = (count - 1) / 2 * 2;
  Index size = 1;
  limbs[0] = sign * pair(k);
  for (k -= 2; k >= 0; k -= 2) {
    limbs[size] = mpn_mul_1(limbs, limbs, size, p_ * p_);
    const std::int64_t next = sign * pair(k);
    next < 0 ? mpn_sub_1(limbs, limbs, size + 1, -next) : mpn_add_1(limbs, limbs, size + 1, next);
    size += limbs[size] != 0 ? 1 : 0;
  }
  fmpz_set_ui_array(to, limbs, size);
  if (sign < 0) {
    fmpz_neg(to, to);
  }
}

}  // namespace rpm
