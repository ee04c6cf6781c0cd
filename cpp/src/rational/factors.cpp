// The factors over Q, once the pivots are known.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "rational/exact.hpp"
#include "rational/fractions.hpp"
#include "rational/hadamard.hpp"
#include "rational/limb_elimination.hpp"
#include "rational/remainders.hpp"
#include "rpm/rational.hpp"

namespace rpm {
namespace {

[[noreturn]] void refuse() { throw std::invalid_argument("these are not pivots of this matrix"); }

bool is_order(std::vector<Index> order, Index count) {
  std::sort(order.begin(), order.end());
  return order == identity_order(count);
}

// The factors of an integer matrix whose pivots are on its diagonal.
class Factorization {
 public:
  Factorization(const IntegerMatrix& a, Index rank, RationalMatrix& lu, Meter& meter)
      : a_(a),
        diagonal_{rank, identity_order(a.rows()), identity_order(a.cols())},
        lu_(lu),
        meter_(meter) {}

  void run() {
    const double by_limbs = LimbElimination::cost(a_, rank());
    if (by_limbs <= tuning::kLimbCostOfAnImage) {
      return on_limbs();
    }
    const Options options;
    ModularEliminations eliminations(a_, options);
    bits_ = minor_bits(a_, diagonal_, rank());
    // Each minor is also put together from its residues.
    double rival = eliminations.cost(bits_.back());
    for (Index k = 0; k < rank(); ++k) {
      const auto entries = static_cast<double>(a_.rows() + a_.cols() - 2 * k);
      rival += entries * (bits_[k] + 3 * product_cost(static_cast<Index>(bits_[k] / 64) + 1));
    }
    const double limb_rival = by_limbs / tuning::kSystemCostScale;
    ModularElimination first = next_on_diagonal(eliminations, 0);
    const double budget = exact_budget(first, bits_, rank(), std::min(rival, limb_rival));
    if (budget != 0 && by_exact_elimination(budget)) {
      return;
    }
    fmpq_mat_zero(lu_.get());
    if (limb_rival <= rival) {
      on_limbs();
    } else {
      by_remainders(eliminations, std::move(first));
    }
  }

 private:
  [[nodiscard]] Index rank() const { return diagonal_.rank; }

  [[nodiscard]] bool is_diagonal(const Pivots& pivots) const {
    return pivots.rank == rank() && pivots.rows == diagonal_.rows && pivots.cols == diagonal_.cols;
  }

  // With D_k the leading minor of size k, row k of U times D_k and column k of L times D_(k+1) are
  // minors of size k + 1. find(to, i, j) gives them; start_row(k) and start_column(k) come before.
  template <class Find, class StartRow, class StartColumn>
  void write_factors(const Find& find, const StartRow& start_row, const StartColumn& start_column) {
    Integer previous(1);
    Integer next;
    IntegerMatrix minors(1, std::max(a_.rows(), a_.cols()));
    std::vector<PendingFraction> line;
    const auto add = [&](Index i, Index j) {
      line.push_back({minors.at(0, static_cast<Index>(line.size())), lu_.at(i, j)});
      find(line.back().numerator, i, j);
    };
    for (Index k = 0; k < rank(); ++k) {
      start_row(k);
      line.clear();
      for (Index j = k; j < a_.cols(); ++j) {
        add(k, j);
      }
      fmpz_set(next, minors.at(0, 0));
      write_fractions(line, previous, meter_);
      start_column(k);
      line.clear();
      for (Index i = k + 1; i < a_.rows(); ++i) {
        add(i, k);
      }
      write_fractions(line, next, meter_);
      fmpz_swap(previous, next);
    }
  }

  void on_limbs() {
    LimbElimination exact(a_, true);
    if (!is_diagonal(exact.pivots())) {
      refuse();
    }
    const auto nothing = [](Index /*k*/) {};
    write_factors([&](fmpz* to, Index i, Index j) { exact.entry(to, i, j, meter_); }, nothing,
                  nothing);
  }

  // The next elimination whose prime divides none of the leading minors.
  ModularElimination next_on_diagonal(ModularEliminations& eliminations, double wanted) const {
    for (double room = std::accumulate(bits_.begin(), bits_.end(), 0.0); room > 0;) {
      ModularElimination image = eliminations.next(wanted);
      const Pivots& pivots = image.pivots;
      if (pivots.rank > rank()) {
        break;
      }
      if (is_diagonal(pivots)) {
        return image;
      }
      room -= std::log2(static_cast<double>(image.prime));
    }
    refuse();
  }

  // Returns false once the elimination, not counting the work of forming fractions, has cost more
  // than `budget`.
  bool by_exact_elimination(double budget) {
    Meter work;
    IntegerMatrix a(a_, diagonal_, work);
    // The elimination over Q has scales[i] times row i of `a`.
    const RationalMatrix scales(1, a.rows());
    for (Index i = 0; i < a.rows(); ++i) {
      fmpq_one(scales.at(0, i));
    }
    const auto write = [&](Index i, Index j) {
      meter_.multiply(tuning::kGcdProducts,
                      std::max(limbs_of(scales.at(0, i)), limbs_of(a.at(i, j))));
      fmpq_mul_fmpz(lu_.at(i, j), scales.at(0, i), a.at(i, j));
    };
    IntegerMatrix multipliers(1, a.rows());
    Integer divisor;
    for (Index k = 0; k < rank(); ++k) {
      for (Index j = k; j < a.cols(); ++j) {
        if (fmpz_is_zero(a.at(k, j)) == 0) {
          write(k, j);
        }
      }
      for (Index i = k + 1; i < a.rows(); ++i) {
        if (fmpz_is_zero(a.at(i, k)) != 0) {
          continue;
        }
        write(i, k);
        work.multiply(2 * tuning::kGcdProducts,
                      std::max(limbs_of(lu_.at(i, k)), limbs_of(lu_.at(k, k))) / 2 + 1);
        fmpq_div(lu_.at(i, k), lu_.at(i, k), lu_.at(k, k));
        cancel_entry(a, i, k, multipliers.at(0, i), divisor, work);
        fmpq_mul_fmpz(scales.at(0, i), scales.at(0, i), divisor);
        fmpq_div_fmpz(scales.at(0, i), scales.at(0, i), multipliers.at(0, i));
        if (work.spent() > budget) {
          return false;
        }
      }
      checkpoint(5 * static_cast<double>(a.rows() + a.cols()));
    }
    return true;
  }

  // Each minor is known once the primes' product is twice its bound.
  void by_remainders(ModularEliminations& eliminations, ModularElimination first) {
    std::vector<ModularElimination> images;
    std::vector<mp_limb_t> primes;
    std::vector<double> known;  // the bits that the primes up to each one can tell apart
    for (images.push_back(std::move(first));;) {
      primes.push_back(images.back().prime);
      known.push_back((known.empty() ? -1 : known.back()) + std::log2(primes.back()));
      if (known.back() >= bits_.back()) {
        break;
      }
      // Small allocations are not checked one by one.
      meter_.pass(a_.rows() * a_.cols());
      images.push_back(next_on_diagonal(eliminations, bits_.back() - known.back()));
    }
    const std::vector<Modulus> moduli(primes.begin(), primes.end());
    std::vector<mp_limb_t> leading(primes.size(), 1);  // the residues of D_k
    std::vector<mp_limb_t> residues(primes.size());
    std::optional<Remainders> remainders;
    Index count = 0;  // of the primes in use
    const auto find = [&](fmpz* to, Index i, Index j) {
      for (Index t = 0; t < count; ++t) {
        residues[t] = moduli[t].mul(images[t].at(i, j), leading[t]);
      }
      remainders->combine(to, residues.data());
    };
    const auto start_row = [&](Index k) {
      const Index needed =
          std::lower_bound(known.begin(), known.end(), bits_[k]) - known.begin() + 1;
      if (needed > count) {
        count = std::min(needed + needed / tuning::kSparePrimesShare,
                         static_cast<Index>(primes.size()));
        remainders.emplace(primes, count, meter_);
      }
    };
    write_factors(find, start_row, [&](Index k) {
      for (std::size_t t = 0; t < primes.size(); ++t) {
        leading[t] = moduli[t].mul(leading[t], images[t].at(k, k));
      }
    });
  }

  const IntegerMatrix& a_;
  Pivots diagonal_;
  RationalMatrix& lu_;
  Meter& meter_;
  std::vector<double> bits_;
};

// With R and C the scales, R L U C = (R L / R) (R U C).
void unscale(RationalMatrix& lu, const ScaledMatrix& a, const Pivots& pivots, Meter& meter) {
  for (Index i = 0; i < a.integers.rows(); ++i) {
    const fmpq* const row_scale = a.row_scales.at(0, pivots.rows[i]);
    for (Index j = 0; j < a.integers.cols(); ++j) {
      fmpq* const entry = lu.at(i, j);
      if (fmpq_is_zero(entry) != 0) {
        continue;
      }
      if (fmpq_is_one(row_scale) == 0) {
        rescale(fmpq_mul, entry, row_scale, meter);
      }
      if (j < i && fmpq_is_one(a.row_scales.at(0, pivots.rows[j])) == 0) {
        rescale(fmpq_div, entry, a.row_scales.at(0, pivots.rows[j]), meter);
      }
      if (j >= i && fmpz_is_one(a.col_scales.at(0, pivots.cols[j])) == 0) {
        rescale(fmpq_mul_fmpz, entry, a.col_scales.at(0, pivots.cols[j]), meter);
      }
    }
    checkpoint(5 * static_cast<double>(a.integers.cols()));
  }
}

}  // namespace

void rational_factors(fmpq_mat_t lu, const fmpq_mat_t a, const Pivots& pivots) {
  const Index m = fmpq_mat_nrows(a);
  const Index n = fmpq_mat_ncols(a);
  if (fmpq_mat_nrows(lu) != m || fmpq_mat_ncols(lu) != n) {
    throw std::invalid_argument("the factors must have the shape of the matrix");
  }
  if (pivots.rank < 0 || pivots.rank > std::min(m, n) || !is_order(pivots.rows, m) ||
      !is_order(pivots.cols, n) || (pivots.rank == 0 && fmpq_mat_is_zero(a) == 0)) {
    refuse();
  }
  const Session session;
  RationalMatrix result(m, n);
  if (pivots.rank > 0) {
    Meter meter;
    const ScaledMatrix scaled(a, meter);
    Factorization(IntegerMatrix(scaled.integers, pivots, meter), pivots.rank, result, meter).run();
    unscale(result, scaled, pivots, meter);
  }
  move_entries(lu, result);
}

}  // namespace rpm
