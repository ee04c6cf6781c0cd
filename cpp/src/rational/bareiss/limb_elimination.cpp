// With the pivot p and the one before it, d = 2^s o, a step takes the entry x to
//
//   (x p - l u) / d,  where l is below the pivot and u beside it.
//
// The division is exact, so the odd part o can be inverted modulo 2^(64 width). It is applied once
// to p and once to each l, which leaves two truncated products and a shift for each entry.
#include "rational/bareiss/limb_elimination.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "runtime/scratch.hpp"

namespace rpm {
namespace {

// The numbers that follow the entries: the minor, 1 / o, p / o, -l / o, the greatest length, a sum
// with room to be shifted, and what low_products() and invert_odd() need.
constexpr Index kInverse = 1;
constexpr Index kPivot = 2;
constexpr Index kMultiplier = 3;
constexpr Index kLongest = 4;
constexpr Index kSum = 5;
constexpr Index kSpare = 7;
constexpr Index kExtraNumbers = 11;

double low_product_cost(double limbs) {
  return tuning::kLimbStartCost + limbs * (tuning::kLimbCost + tuning::kLimbPairCost * limbs);
}

}  // namespace

// A random minor is shorter than Hadamard's bound by over a bit for each of its rows.
double LimbElimination::cost(const Size& size, Index rank) {
  const auto m = static_cast<double>(size.rows);
  const auto n = static_cast<double>(size.unknowns + size.sides);
  if ((m + 1) * (n + 1) > tuning::kMostLimbEntries) {
    return INFINITY;
  }
  const double growth = size.entry_bits + std::log2(static_cast<double>(rank) + 1) / 2 - 1;
  double bits = std::max(size.entry_bits, size.side_bits);
  double total = (m + 1) * (n + 1) * (tuning::kLimbEntryCost + bits / 64);
  for (Index k = 1; k <= rank && total <= tuning::kMostLimbCost; ++k) {
    bits += growth;
    const double rows = size.sides > 0 ? m - 1 : m - static_cast<double>(k);
    const double products = rows * (2 * (n - static_cast<double>(k)) + 1) + (rows > 0 ? 4 : 0);
    total += tuning::kLimbStepCost + products * low_product_cost(std::floor(bits / 64) + 1);
  }
  return total <= tuning::kMostLimbCost ? total : INFINITY;
}

LimbElimination::LimbElimination(const Size& size)
    : rows_(size.rows),
      unknowns_(size.unknowns),
      cols_(size.unknowns + size.sides),
      keeps_factors_(size.keeps_factors),
      bits_(static_cast<Index>(std::max(size.entry_bits, size.side_bits))),
      width_(bits_ / 64 + 1),
      memory_(room_for(width_)),
      pivots_{0, identity_order(rows_), identity_order(cols_)} {
  const Limb one = 1;
  extend(minor_limbs(), width_, &one, 1);
}

LimbElimination::LimbElimination(const IntegerMatrix& a, bool keeps_factors)
    : LimbElimination(size_of(a, keeps_factors), [&a](Index i, Index j) { return a.at(i, j); }) {}

std::optional<LimbElimination> LimbElimination::if_tiny(const fmpq_mat_t a) {
  const Index m = fmpq_mat_nrows(a);
  const Index n = fmpq_mat_ncols(a);
  const auto is_tiny = [m, n](Index bits) {
    return cost({m, n, 0, static_cast<double>(bits)}, std::min(m, n)) <= tuning::kLimbCostOfAnImage;
  };
  if (!is_tiny(1)) {
    return std::nullopt;
  }
  Index bits = 0;
  Limb words = 0;
  for (Index i = 0; i < m; ++i) {
    for (Index j = 0; j < n; ++j) {
      const fmpq* const x = fmpq_mat_entry(a, i, j);
      if (x->den != 1) {
        return std::nullopt;
      }
      if (COEFF_IS_MPZ(x->num)) {
        const auto length = static_cast<Index>(fmpz_bits(&x->num));
        if (length > bits && !is_tiny(length)) {
          return std::nullopt;
        }
        bits = std::max(bits, length);
      } else {
        words |= std::abs(x->num);
      }
    }
  }
  bits = std::max(bits, length_of(&words, 1));
  if (!is_tiny(bits)) {
    return std::nullopt;
  }
  const Size size{m, n, 0, static_cast<double>(bits)};
  return LimbElimination(size, [a](Index i, Index j) { return fmpq_mat_entry_num(a, i, j); });
}

void LimbElimination::determinant(fmpz* to, Meter& meter) const {
  if (pivots_.rank < rows_) {
    return fmpz_zero(to);
  }
  last_minor(to, meter);
  if (negates(pivots_)) {
    fmpz_neg(to, to);
  }
}

Buffer LimbElimination::room_for(Index width) const {
  return allocate(static_cast<double>((rows_ * cols_ + kExtraNumbers) * width * 8), false);
}

void LimbElimination::set(Limb* to, const fmpz* x) const {
  if (COEFF_IS_MPZ(*x)) {
    fmpz_get_signed_ui_array(to, width_, x);
  } else {
    const auto word = static_cast<Limb>(*x);
    extend(to, width_, &word, 1);
  }
}

void LimbElimination::get(fmpz* to, const Limb* x, Meter& meter) const {
  if (length_of(x, width_) < 62) {
    fmpz_set_si(to, static_cast<slong>(*x));
  } else {
    meter.pass(width_);
    fmpz_set_signed_ui_array(to, x, width_);
  }
}

void LimbElimination::run() {
  auto& [k, rows, cols] = pivots_;
  for (Index i = 0; i < rows_ && k < unknowns_; ++i) {
    const auto end = cols.begin() + unknowns_;
    const auto found = std::find_if(cols.begin() + k, end,
                                    [&](Index j) { return mpn_zero_p(at(i, j), width_) == 0; });
    if (found != end) {
      std::rotate(cols.begin() + k, found, found + 1);
      std::rotate(rows.begin() + k, rows.begin() + i, rows.begin() + i + 1);
      step(i, cols[k]);
      ++k;
    }
  }
}

// The rows that a pivot in row i changes.
template <class Body>
void LimbElimination::for_each_live_row(Index i, const Body& body) const {
  for (Index t = 0; t < pivots_.rank && cols_ > unknowns_; ++t) {
    body(pivots_.rows[t]);
  }
  for (Index below = i + 1; below < rows_; ++below) {
    body(below);
  }
}

// Only the entries that are still needed are kept.
void LimbElimination::widen(Index i, Index width) {
  Buffer wider = room_for(width);
  auto* const to = reinterpret_cast<Limb*>(wider.get());
  const auto keep = [&](Index row) {
    for (Index t = keeps_factors_ ? 0 : pivots_.rank; t < cols_; ++t) {
      const Index j = pivots_.cols[t];
      extend(to + (row * cols_ + j) * width, width, at(row, j), width_);
    }
  };
  for (Index row = keeps_factors_ ? 0 : i; row <= i; ++row) {
    keep(row);
  }
  for_each_live_row(i, keep);
  extend(to + rows_ * cols_ * width, width, minor_limbs(), width_);
  memory_ = std::move(wider);
  width_ = width;
}

void LimbElimination::step(Index i, Index j) {
  Index column_bits = -1;
  for_each_live_row(
      i, [&](Index row) { column_bits = std::max(column_bits, length_of(at(row, j), width_)); });
  if (column_bits >= 0 && pivots_.rank + 1 < cols_) {
    // The overflow bound. x p - l u is at most 2^(bits_ + column_bits + 1) in size, and o at least
    // 2^(length - 1 - twos). Their quotient then fits beside a sign in bits + 1.
    column_bits = std::max(column_bits, length_of(at(i, j), width_));
    const auto twos = static_cast<Index>(mpn_scan1(minor_limbs(), 0));
    const Index odd_bits = std::max<Index>(length_of(minor_limbs(), width_) - 1 - twos, 0);
    const Index bits = bits_ + column_bits + 2 - odd_bits;
    if (bits >= 64 * width_) {
      widen(i, bits / 64 + 1);
    }
    switch (width_) {
      case 1:
        update(i, j, twos, std::integral_constant<Index, 1>());
        break;
      case 2:
        update(i, j, twos, std::integral_constant<Index, 2>());
        break;
      case 3:
        update(i, j, twos, std::integral_constant<Index, 3>());
        break;
      case 4:
        update(i, j, twos, std::integral_constant<Index, 4>());
        break;
      default:
        update(i, j, twos, width_);
    }
  }
  std::copy_n(at(i, j), width_, minor_limbs());
}

template <class Width>
void LimbElimination::update(Index i, Index j, Index twos, Width width) {
  const auto extra = [first = minor_limbs(), width](Index place) { return first + place * width; };
  const auto multiply = [&](Limb* to, auto x, auto y) {
    if constexpr (std::is_same_v<Width, Index>) {
      low_products(to, x, y, width, extra(kSpare));
    } else {
      low_products_by_columns(to, x, y, width);
    }
  };
  Limb* const sum = extra(kSum);
  Limb* const longest = extra(kLongest);
  const auto measure = [=](const Limb* x) {
    const Limb sign = sign_limb(x, width);
    for (Index t = 0; t < width; ++t) {
      longest[t] |= x[t] ^ sign;
    }
  };
  std::copy_n(minor_limbs(), width_, sum);
  shift_down(longest, sum, width, twos);
  invert_odd(extra(kInverse), longest, width, extra(kSpare));
  multiply(extra(kPivot), Factors<1>{at(i, j)}, Factors<1>{extra(kInverse)});
  mpn_neg(extra(kInverse), extra(kInverse), width);
  std::fill_n(longest, width_, 0);

  const Limb* const top = at(i, 0);
  const Index* const first = pivots_.cols.data() + pivots_.rank + 1;
  const Index* const last = pivots_.cols.data() + cols_;
  const double entry_cost = 2 * low_product_cost(static_cast<double>(width));
  for_each_live_row(i, [&](Index row) {
    Limb* const entries = at(row, 0);
    multiply(extra(kMultiplier), Factors<1>{entries + j * width}, Factors<1>{extra(kInverse)});
    for (const Index* col = first; col != last; ++col) {
      Limb* const x = entries + *col * width;
      multiply(sum, Factors<2>{x, top + *col * width},
               Factors<2>{extra(kPivot), extra(kMultiplier)});
      shift_down(x, sum, width, twos);
      measure(x);
      if (width > tuning::kMostLimbsByColumns) {
        checkpoint(entry_cost);
      }
    }
  });
  for (const Index* col = first; col != last && cols_ > unknowns_; ++col) {
    measure(top + *col * width);
  }
  bits_ = length_of(longest, width);
  checkpoint(entry_cost * static_cast<double>(rows_ * (last - first)));
}

}  // namespace rpm
