// The pivots over Q, from eliminations modulo primes, with a proof.
//
// After k - 1 pivots, each remaining entry is a minor of size k divided by the minor D_(k-1) of the
// pivots, and pivot k is the first non-zero entry in an order that the earlier pivots fix. Let an
// elimination modulo p first part from the one over Q at step k. Then D_(k-1) is not zero modulo p,
// so the remaining entries modulo p are the images of those over Q, and zeros stay zeros. The
// elimination over Q therefore has a pivot k, and it is missed only because
//
//   p divides D_k, a non-zero minor on the k - 1 common pivots, one more row and one more column.
//
// Step k, and D_k, are the same for all primes that give the same wrong outcome. So there are three
// ways to prove an outcome:
//
//  - No step is in doubt: each took the first position that is not in a row or column of zeros.
//  - The product of its primes exceeds every such minor, up to the last step in doubt.
//  - Its prime divides no such minor but those that are zero, as an exact elimination can show.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "rational/exact.hpp"
#include "rational/hadamard.hpp"
#include "rational/modular.hpp"
#include "rpm/rational.hpp"

namespace rpm {
namespace {

// Replays the moves of the rows, or of the columns, to find the steps that passed over one.
class Lines {
 public:
  explicit Lines(Index count) : is_nonzero_(count) {}

  void mark_nonzero(Index line) { is_nonzero_[line] = 1; }
  [[nodiscard]] Index nonzero() const {
    return std::count(is_nonzero_.begin(), is_nonzero_.end(), 1);
  }

  // The last step, counted from 1, that did not take the first non-zero line (or the last); else 0.
  [[nodiscard]] Index last_skip(const std::vector<Index>& chosen, Index rank, Move move,
                                bool backwards) const {
    std::vector<Index> order(is_nonzero_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto counts = [&](Index line) { return is_nonzero_[line] != 0; };
    Index last = 0;
    for (Index k = 0; k < rank; ++k) {
      const auto front = order.begin() + k;
      const auto pivot = std::find(front, order.end(), chosen[k]);
      if (backwards ? std::any_of(pivot + 1, order.end(), counts)
                    : std::any_of(front, pivot, counts)) {
        last = k + 1;
      }
      if (move == Move::kRotation) {
        std::rotate(front, pivot, pivot + 1);
      } else {
        std::iter_swap(front, pivot);
      }
      checkpoint(static_cast<double>(order.size()));
    }
    return last;
  }

 private:
  std::vector<char> is_nonzero_;
};

bool same(const Pivots& a, const Pivots& b) {
  return a.rank == b.rank && a.rows == b.rows && a.cols == b.cols;
}

class Prover {
 public:
  Prover(const fmpq_mat_t a, const Options& options)
      : a_(a), options_(options), rows_(fmpq_mat_nrows(a)), cols_(fmpq_mat_ncols(a)) {
    for (Index i = 0; i < fmpq_mat_nrows(a); ++i) {
      for (Index j = 0; j < fmpq_mat_ncols(a); ++j) {
        if (fmpq_is_zero(fmpq_mat_entry(a, i, j)) == 0) {
          rows_.mark_nonzero(i);
          cols_.mark_nonzero(j);
          has_denominators_ |= fmpz_is_one(fmpq_mat_entry_den(a, i, j)) == 0;
        }
      }
      checkpoint(3 * static_cast<double>(fmpq_mat_ncols(a)));
    }
  }

  Pivots run() {
    // Common denominators can be huge, and a generic matrix has no need of them.
    if (has_denominators_) {
      Pivots pivots = eliminate_modulo(a_, next_prime(kNarrowPrimes), options_).pivots;
      if (steps_in_doubt(pivots) == 0) {
        return pivots;
      }
    }
    return by_many_primes(ScaledMatrix(a_, meter_).integers);
  }

 private:
  struct Outcome {
    Pivots pivots;
    double missing_bits;
  };

  // The last step that takes for zero an entry which is only known to be zero modulo the prime.
  // Finding that nothing remains is step rank + 1.
  [[nodiscard]] Index steps_in_doubt(const Pivots& pivots) const {
    const Index rank = pivots.rank;
    if (rank < std::min(rows_.nonzero(), cols_.nonzero())) {
      return rank + 1;
    }
    const Index last = std::max(
        rows_.last_skip(pivots.rows, rank, options_.row_move, options_.search == Search::kColumn),
        cols_.last_skip(pivots.cols, rank, options_.column_move, options_.search == Search::kRow));
    // A tile recursion that has passed over an entry goes on in an order of its own.
    const bool tiles = options_.algorithm == Algorithm::kTile ||
                       options_.algorithm == Algorithm::kTileOverLeftLooking;
    return tiles && last > 0 ? rank : last;
  }

  Pivots by_many_primes(const IntegerMatrix& a) {
    ModularEliminations eliminations(a, options_);
    std::vector<Outcome> outcomes;
    double last_budget = 0;
    for (double wanted = 0;;) {
      const ModularElimination image = eliminations.next(wanted);
      auto outcome = std::find_if(outcomes.begin(), outcomes.end(),
                                  [&](const Outcome& o) { return same(o.pivots, image.pivots); });
      std::vector<double> bits;
      if (outcome == outcomes.end()) {
        bits = minor_bits(a, image.pivots, steps_in_doubt(image.pivots));
        outcome = outcomes.insert(outcome, {image.pivots, bits.empty() ? 0 : bits.back()});
      }
      wanted = outcome->missing_bits -= std::log2(static_cast<double>(image.prime));
      if (wanted <= 0) {
        return image.pivots;
      }
      if (bits.empty()) {
        continue;
      }
      // An outcome seen for the first time. The exact check starts with a wide prime, which costs
      // about as much as this many bits of narrow ones.
      constexpr double kWideCost = 150;
      const double rival = eliminations.cost(wanted) - eliminations.cost(kWideCost);
      const auto steps = static_cast<Index>(bits.size()) - 1;
      const double budget = rival > 0 ? exact_budget(image, bits, steps, rival) : 0;
      if (budget > 2 * last_budget) {
        last_budget = budget;
        if (std::optional<Pivots> pivots = by_exact_check(a, meter_.spent() + budget)) {
          return *std::move(pivots);
        }
      }
    }
  }

  // Gives up once the meter passes `limit`.
  std::optional<Pivots> by_exact_check(const IntegerMatrix& a, double limit) {
    for (Prime p = next_prime(kWidePrimes); meter_.spent() <= limit; p = next_prime(p)) {
      Pivots pivots = eliminate_modulo(a, p, options_).pivots;
      if (keeps_nonzeros(a, pivots, p, limit)) {
        return pivots;
      }
      meter_.spend(1e4 + static_cast<double>(a.rows() * a.cols() * (pivots.rank + 10)), 0);
    }
    return std::nullopt;
  }

  // Whether, within the limit, p is shown to divide no non-zero entry at any step in doubt. Rows
  // are only known up to a factor, in which p does not occur as long as this holds.
  bool keeps_nonzeros(const IntegerMatrix& given, const Pivots& pivots, Prime p, double limit) {
    IntegerMatrix a(given, pivots, meter_);
    const auto is_lost = [&](const fmpz& x) {
      if (!COEFF_IS_MPZ(x)) {
        return false;  // it is less than p
      }
      meter_.pass(limbs_of(&x));
      return fmpz_fdiv_ui(&x, p) == 0;
    };
    const auto loses = [&](Index i, Index j) {
      checkpoint(static_cast<double>(a.cols() - j));
      return std::any_of(a.at(i, j), a.at(i, a.cols()), is_lost);
    };
    for (Index i = 0; i < a.rows(); ++i) {
      if (loses(i, 0)) {
        return false;
      }
    }
    IntegerMatrix multipliers(1, a.rows());
    Integer divisor;
    const Index steps = steps_in_doubt(pivots);
    for (Index k = 0; k + 1 < steps; ++k) {
      for (Index i = k + 1; i < a.rows(); ++i) {
        if (fmpz_is_zero(a.at(i, k)) == 0) {
          cancel_entry(a, i, k, multipliers.at(0, i), divisor, meter_);
          if (is_lost(*divisor) || loses(i, k) || meter_.spent() > limit) {
            return false;
          }
        }
      }
      checkpoint(5 * static_cast<double>(a.rows()));
    }
    return true;
  }

  const fmpq_mat_struct* a_;
  const Options& options_;
  Lines rows_;
  Lines cols_;
  bool has_denominators_ = false;
  Meter meter_;
};

}  // namespace

Pivots rational_pivots(const fmpq_mat_t a, const Options& options) {
  const Session session;
  return Prover(a, options).run();
}

}  // namespace rpm
