// A shortcut to the pivots: those modulo a wide prime are the true ones if it divides no non-zero
// entry at any step in doubt, which an exact elimination along them shows. Its rows are only known
// up to a factor, in which the prime does not occur as long as this holds.
#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "rational/pivots.hpp"
#include "rational/primitive/rows.hpp"

namespace rpm {
namespace {

// For one prime. It can be stopped after any row, and taken up again.
class Check {
 public:
  Check(const Case& c, Prime p, Meter& meter)
      : p_(p),
        meter_(meter),
        pivots_(eliminate_modulo(c.a, p, c.options).pivots),
        steps_(c.doubt.steps(pivots_)),
        a_(c.a, pivots_, meter),
        multipliers_(1, a_.rows()) {}

  [[nodiscard]] Pivots& pivots() { return pivots_; }

  // It is lost if the prime divides an entry. Step -1 looks at the matrix as it was given.
  Turn advance(double limit, const PrimitiveCosts& costs) {
    for (; k_ + 1 < steps_; i_ = ++k_ + 1) {
      if (k_ >= 0 && meter_.spent() + costs.from(a_, k_) > limit) {
        return Turn::kUnfinished;
      }
      for (; i_ < a_.rows(); ++i_) {
        if (k_ >= 0 && fmpz_is_zero(a_.at(i_, k_)) != 0) {
          continue;
        }
        if (meter_.spent() > limit) {
          return Turn::kUnfinished;
        }
        if (k_ >= 0) {
          cancel_entry(a_, i_, k_, multipliers_.at(0, i_), divisor_, meter_);
        }
        if (is_lost(*divisor_) || loses_entry()) {
          return Turn::kLost;
        }
      }
      checkpoint(5 * static_cast<double>(a_.rows()));
    }
    return Turn::kWon;
  }

 private:
  bool is_lost(const fmpz& x) {
    if (!COEFF_IS_MPZ(x)) {
      return false;  // it is less than p
    }
    meter_.pass(limbs_of(&x));
    return fmpz_fdiv_ui(&x, p_) == 0;
  }

  bool loses_entry() {
    checkpoint(static_cast<double>(a_.cols() - k_));
    return std::any_of(a_.at(i_, k_ + 1), a_.at(i_, a_.cols()),
                       [this](const fmpz& x) { return is_lost(x); });
  }

  Prime p_;
  Meter& meter_;
  Pivots pivots_;
  Index steps_;
  IntegerMatrix a_;
  IntegerMatrix multipliers_;
  Integer divisor_{1};
  Index k_ = -1;  // the next entry to cancel is (i_, k_)
  Index i_ = 0;
};

// One prime after another.
class Checks {
 public:
  explicit Checks(const Case& c) : case_(c), costs_(c.image, c.bits, c.outcome.steps - 1) {}

  [[nodiscard]] const PrimitiveCosts& costs() const { return costs_; }

  Turn advance(double budget) {
    while (meter_.spent() <= budget) {
      if (!check_) {
        meter_.spend(case_.wide_image_cost, 0);
        check_.emplace(case_, prime_ = next_prime(prime_), meter_);
      }
      const Turn turn = check_->advance(budget, costs_);
      if (turn == Turn::kWon) {
        case_.proved = std::move(check_->pivots());
      }
      if (turn != Turn::kLost) {
        return turn;
      }
      check_.reset();
    }
    return Turn::kUnfinished;
  }

 private:
  Case case_;
  PrimitiveCosts costs_;
  Meter meter_;
  Prime prime_ = kWidePrimes;
  std::optional<Check> check_;
};

}  // namespace

Rival pivots_by_primitive_rows(const Case& c) {
  const double start = c.wide_image_cost;
  if (start >= c.to_beat) {
    return {"primitive", INFINITY, {}};
  }
  const Pivots& pivots = c.outcome.pivots;
  const auto checks = std::make_shared<Checks>(c);
  return {"primitive", start + checks->costs().worst(),
          [checks](double budget) { return checks->advance(budget); },
          start + checks->costs().best(c.a.at(pivots.rows[0], pivots.cols[0])),
          tuning::kPrimitiveStake};
}

}  // namespace rpm
