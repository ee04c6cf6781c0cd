// Each step finds one more digit of x from the residual r, which starts as b:
//
//   digit = (pivot minor)^-1 * r modulo p,      r <- (r - A * digit) / p.
//
// Each row of r is as long as its own entries of A and b, so a long entry costs only its row.
#include "sparse/lifting.hpp"

#include "rational/lifting/reconstruction.hpp"
#include "rational/numbers/fractions.hpp"
#include "sparse/rearrange.hpp"

namespace rpm {
namespace {

// The overflow bound. A row is short if its absolute values add up to less than 2^kShortRowBits.
// Digits are below 2^23, so its sum is below 2^61, and a residual that is a word is below 2^62.
constexpr Index kShortRowBits = 38;
static_assert(kNarrowPrimes / 2 < Prime{1} << 23);

class SparseLifter final : public Lifter {
 public:
  SparseLifter(const ClearedMatrix& a, const MinorSolver& solver, Prime p, Meter& meter)
      : Lifter(p),
        a_(a.given),
        entries_(a.integers),
        solver_(solver),
        meter_(meter),
        modulus_(p),
        radix_(p) {
    for (Index i = 0; i < a_.rows(); ++i) {
      Index bits = 0;
      for (Index k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
        bits = std::max(bits, static_cast<Index>(fmpz_bits(entries_.at(0, k))));
      }
      bits += bit_length(a_.starts[i + 1] - a_.starts[i]);
      is_short_.push_back(bits <= kShortRowBits ? 1 : 0);
      row_bits = std::max(row_bits, bits);
      checkpoint(tuning::kSparseRowCost);
    }
  }

  [[nodiscard]] double step_cost(Index count) const override {
    return sparse_step_cost(a_, solver_, count);
  }

  void start(const IntegerMatrix& sides, Index first, Index count, const fmpz* scale) override {
    count_ = count;
    digits_.clear();
    residuals_.emplace(a_.rows(), count);
    for (Index t = 0; t < count; ++t) {
      for (Index i = 0; i < a_.rows(); ++i) {
        if (const fmpz* const x = sides.at(first + t, i); *x != 0) {
          meter_.pass(limbs_of(x) * limbs_of(scale));
          fmpz_mul(residuals_->at(i, t), x, scale);
        }
      }
    }
    image_.resize(a_.cols * count);
    sums_.resize(count);
  }

  bool step() override {
    const Pivots& pivots = solver_.pivots();
    for (Index k = 0; k < a_.cols; ++k) {
      for (Index t = 0; t < count_; ++t) {
        image_[k * count_ + t] =
            static_cast<std::uint32_t>(residue(residuals_->at(pivots.rows[k], t), modulus_));
      }
    }
    solver_.solve_words(image_.data(), count_);
    digits_.resize(digits_.size() + image_.size());
    Digit* const digits = digits_.data() + (digits_.size() - image_.size());
    const auto p = static_cast<Digit>(prime);
    for (Index k = 0; k < a_.cols; ++k) {
      for (Index t = 0; t < count_; ++t) {
        const auto x = static_cast<Digit>(image_[k * count_ + t]);
        digits[pivots.cols[k] * count_ + t] = x > p / 2 ? x - p : x;
      }
    }
    bool divides = true;
    for (Index i = 0; i < a_.rows() && divides; ++i) {
      divides = is_short_[i] != 0 ? update_short(i, digits) : update_long(i, digits);
      if (i % 64 == 0) {
        checkpoint(64 * tuning::kSparseRowCost * static_cast<double>(count_));
      }
    }
    return divides;
  }

  void get(fmpz* to, Index t, Index j) override {
    const auto stride = static_cast<Index>(image_.size());
    radix_.join(to, &digits_[j * count_ + t], static_cast<Index>(digits_.size()) / stride, stride,
                meter_);
  }

 private:
  // Both return whether p divides.
  bool update_short(Index i, const Digit* digits) {
    std::fill(sums_.begin(), sums_.end(), 0);
    for (Index k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
      const std::int64_t entry = *entries_.at(0, k);
      const Digit* const row = digits + a_.columns[k] * count_;
      for (Index t = 0; t < count_; ++t) {
        sums_[t] += entry * row[t];
      }
    }
    const auto p = static_cast<std::int64_t>(prime);
    bool divides = true;
    for (Index t = 0; t < count_; ++t) {
      if (fmpz* const r = residuals_->at(i, t); COEFF_IS_MPZ(*r)) {
        fmpz_sub(r, r, Integer(sums_[t]));
        divides &= divide(r);
      } else {
        const std::int64_t rest = *r - sums_[t];
        divides &= rest % p == 0;
        *r = rest / p;
      }
    }
    return divides;
  }

  bool update_long(Index i, const Digit* digits) {
    bool divides = true;
    for (Index t = 0; t < count_; ++t) {
      fmpz* const r = residuals_->at(i, t);
      for (Index k = a_.starts[i]; k < a_.starts[i + 1]; ++k) {
        meter_.pass(limbs_of(entries_.at(0, k)));
        fmpz_submul(r, entries_.at(0, k), Integer(digits[a_.columns[k] * count_ + t]));
      }
      divides &= divide(r);
    }
    return divides;
  }

  bool divide(fmpz* r) {
    meter_.pass(limbs_of(r));
    if (residue(r, modulus_) != 0) {
      return false;
    }
    fmpz_divexact_ui(r, r, prime);
    return true;
  }

  const SparseMatrix& a_;
  const IntegerMatrix& entries_;
  const MinorSolver& solver_;
  Meter& meter_;
  Modulus modulus_;
  Radix radix_;
  Array<char> is_short_;
  Index count_ = 0;
  std::optional<IntegerMatrix> residuals_;  // by row and right-hand side
  Array<std::uint32_t> image_;
  Array<std::int64_t> sums_;
  Array<Digit> digits_;  // by step, unknown and right-hand side
};

// Sets row t of `to` to row `first + t` of `sides`, with each equation scaled as its row of the
// matrix is, and then cleared of denominators by scales[t].
void read_sides(IntegerMatrix& to, IntegerMatrix& scales, const SparseMatrix& sides, Index first,
                const ClearedMatrix& a, Meter& meter) {
  SparseMatrix group(nullptr, sides.cols);
  for (Index i = first; i < first + to.rows(); group.end_row(), ++i) {
    for (Index k = sides.starts[i]; k < sides.starts[i + 1]; ++k) {
      const fmpz* const scale = a.scales.at(0, sides.columns[k]);
      meter.pass(limbs_of(sides.fractions[k].get()) * limbs_of(scale));
      group.columns.push_back(sides.columns[k]);
      fmpq_mul_fmpz(group.fractions.emplace_back().get(), sides.fractions[k].get(), scale);
    }
  }
  ClearedMatrix cleared(group, meter);
  for (Index t = 0; t < to.rows(); ++t) {
    fmpz_swap(scales.at(0, t), cleared.scales.at(0, t));
    for (Index k = group.starts[t]; k < group.starts[t + 1]; ++k) {
      fmpz_swap(to.at(t, group.columns[k]), cleared.integers.at(0, k));
    }
  }
}

// Appends a solution as a row.
void write_solution(SparseMatrix& to, fmpz* numerators, const fmpz* denominator, Meter& meter) {
  for (Index j = 0; j < to.cols; ++j) {
    if (numerators[j] != 0) {
      to.columns.push_back(j);
    }
  }
  to.fractions.resize(to.entries());
  std::vector<PendingFraction> fractions;
  for (Index k = to.starts.back(); k < to.entries(); ++k) {
    fractions.push_back({numerators + to.columns[k], to.fractions[k].get()});
  }
  write_fractions(fractions, denominator, meter);
  to.end_row();
}

}  // namespace

double sparse_step_cost(const SparseMatrix& a, const MinorSolver& solver, Index sides) {
  return solver.words_cost(sides) +
         static_cast<double>(sides) * (tuning::kLiftEntryCost * static_cast<double>(a.rows()) +
                                       static_cast<double>(a.entries()));
}

Attempt lift_sparsely(const ClearedMatrix& a, const MinorSolver& solver, Prime p,
                      const SparseMatrix& b, Meter& meter, double limit) {
  const SparseMatrix sides = transposed(b, meter);
  const Index group = std::max<Index>(tuning::kLiftGroupEntries / b.rows(), 1);
  SparseLifter lifter(a, solver, p, meter);
  SparseMatrix x(nullptr, a.given.cols);
  for (Index first = 0; first < b.cols; first += group) {
    const Index count = std::min(group, b.cols - first);
    IntegerMatrix integers(count, b.rows());
    IntegerMatrix scales(1, count);
    read_sides(integers, scales, sides, first, a, meter);
    Solutions solutions(count, x.cols);
    // Each group gets its share of what is left.
    const double share = static_cast<double>(count) / static_cast<double>(b.cols - first);
    const std::optional<bool> solved = lift_solutions(
        solutions, lifter, integers, meter, meter.spent() + share * (limit - meter.spent()));
    if (solved != true) {
      return {solved ? Attempt::kInconsistent : Attempt::kGaveUp};
    }
    for (Index t = 0; t < count; ++t) {
      fmpz* const denominator = solutions.denominators.at(0, t);
      meter.pass(limbs_of(denominator) * limbs_of(scales.at(0, t)));
      fmpz_mul(denominator, denominator, scales.at(0, t));
      write_solution(x, solutions.numerators.at(t, 0), denominator, meter);
    }
  }
  return {Attempt::kSolved, transposed(x, meter)};
}

}  // namespace rpm
