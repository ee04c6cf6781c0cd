// The factors over Q, once the pivots are known.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "rational/exact.hpp"
#include "rational/hadamard.hpp"
#include "rational/modular.hpp"
#include "rpm/rational.hpp"
#include "storage/modulus.hpp"

namespace rpm {
namespace {

[[noreturn]] void refuse() { throw std::invalid_argument("these are not pivots of this matrix"); }

std::vector<Index> identity(Index count) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

bool is_order(std::vector<Index> order, Index count) {
  std::sort(order.begin(), order.end());
  return order == identity(count);
}

// The factors of an integer matrix whose pivots are on its diagonal.
class Factorization {
 public:
  Factorization(const IntegerMatrix& a, Index rank, RationalMatrix& lu, Meter& meter)
      : a_(a), diagonal_{rank, identity(a.rows()), identity(a.cols())}, lu_(lu), meter_(meter) {}

  void run() {
    const Options options;
    ModularEliminations eliminations(a_, options);
    bits_ = minor_bits(a_, diagonal_, rank());
    const ModularElimination first = next_on_diagonal(eliminations, 0);
    // Each prime also goes once over each minor that still needs it.
    double rival = eliminations.cost(bits_.back());
    for (Index k = 0; k < rank(); ++k) {
      const auto entries = static_cast<double>(a_.rows() + a_.cols() - 2 * k);
      rival += entries * bits_[k] / tuning::kAuxiliaryPrimeBits * (50 + bits_[k] / 64);
    }
    const double budget = exact_budget(first, bits_, rank(), rival);
    if (budget == 0 || !by_exact_elimination(budget)) {
      by_remainders(eliminations, first);
    }
  }

 private:
  [[nodiscard]] Index rank() const { return diagonal_.rank; }

  // The next elimination whose prime divides none of the leading minors.
  ModularElimination next_on_diagonal(ModularEliminations& eliminations, double wanted) const {
    for (double room = std::accumulate(bits_.begin(), bits_.end(), 0.0); room > 0;) {
      ModularElimination image = eliminations.next(wanted);
      const Pivots& pivots = image.pivots;
      if (pivots.rank > rank()) {
        break;
      }
      if (pivots.rank == rank() && pivots.rows == diagonal_.rows && pivots.cols == diagonal_.cols) {
        return image;
      }
      room -= std::log2(static_cast<double>(image.prime));
    }
    refuse();
  }

  // Gives up once the elimination, apart from forming the fractions, has cost more than `budget`.
  bool by_exact_elimination(double budget) {
    Meter work;
    IntegerMatrix a(a_, diagonal_, work);
    // The elimination over Q has scales[i] times row i of `a`.
    const RationalMatrix scales(1, a.rows());
    for (Index i = 0; i < a.rows(); ++i) {
      fmpq_one(scales.at(0, i));
    }
    const auto write = [&](Index i, Index j) {
      meter_.multiply(kGcd, std::max(limbs_of(scales.at(0, i)), limbs_of(a.at(i, j))));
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
        work.multiply(2 * kGcd, std::max(limbs_of(lu_.at(i, k)), limbs_of(lu_.at(k, k))) / 2 + 1);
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

  // With D_k the leading minor of size k, row k of U times D_k and column k of L times D_(k+1) are
  // minors of size k + 1. Each is known once the primes' product is twice its bound.
  void by_remainders(ModularEliminations& eliminations, const ModularElimination& first) {
    IntegerMatrix minors(a_.rows(), a_.cols());
    Integer modulus(1);
    absorb(minors, modulus, first, 0);
    for (;;) {
      const auto known = static_cast<double>(fmpz_bits(modulus)) - 2;
      const Index done = std::upper_bound(bits_.begin(), bits_.end(), known) - bits_.begin();
      if (done == rank()) {
        break;
      }
      absorb(minors, modulus, next_on_diagonal(eliminations, bits_.back() - known), done);
    }
    Integer one(1);
    for (Index k = rank() - 1; k >= 0; --k) {
      divide(minors, minors.at(k, k), k + 1, k, false);
      divide(minors, k == 0 ? one : minors.at(k - 1, k - 1), k, k, true);
    }
  }

  // Garner's step, for the minors of size above `done`. They stay within half the modulus of zero.
  void absorb(IntegerMatrix& minors, fmpz* modulus, const ModularElimination& image, Index done) {
    const Modulus mod(image.prime);
    std::vector<mp_limb_t> leading{1};
    for (Index k = 0; k < rank(); ++k) {
      leading.push_back(mod.mul(leading[k], image.at(k, k)));
    }
    const mp_limb_t inverse = mod.inverse(fmpz_fdiv_ui(modulus, mod.p));
    const Index limbs = limbs_of(modulus) + 1;
    for (Index i = done; i < a_.rows(); ++i) {
      for (Index j = done; j < (i < rank() ? a_.cols() : rank()); ++j) {
        fmpz* const minor = minors.at(i, j);
        meter_.pass(limbs);
        const mp_limb_t value = mod.mul(image.at(i, j), leading[j < i ? j + 1 : i]);
        const mp_limb_t digit = mod.mul(mod.sub(value, fmpz_fdiv_ui(minor, mod.p)), inverse);
        if (digit > mod.p / 2) {
          fmpz_submul_ui(minor, modulus, mod.p - digit);
        } else {
          fmpz_addmul_ui(minor, modulus, digit);
        }
      }
    }
    fmpz_mul_ui(modulus, modulus, mod.p);
  }

  // Divides the minors from (i, j) to the end of the row, or of the column, by d. Whatever one of
  // them shares with d, their product does too, so one long gcd leaves only short ones.
  void divide(IntegerMatrix& minors, const fmpz* d, Index i, Index j, bool along_row) {
    const Index count = along_row ? a_.cols() - j : a_.rows() - i;
    const Index di = along_row ? 0 : 1;
    const Index dj = along_row ? 1 : 0;
    Integer shared(1);
    for (Index t = 0; t < count; ++t) {
      const fmpz* const minor = minors.at(i + t * di, j + t * dj);
      if (fmpz_is_zero(minor) == 0) {
        meter_.multiply(3, std::max(limbs_of(minor), limbs_of(d)));
        fmpz_mul(shared, shared, minor);
        fmpz_mod(shared, shared, d);
      }
    }
    meter_.multiply(kGcd, limbs_of(d));
    fmpz_gcd(shared, shared, d);
    Integer common;
    for (Index t = 0; t < count; ++t) {
      fmpz* const minor = minors.at(i + t * di, j + t * dj);
      fmpq* const entry = lu_.at(i + t * di, j + t * dj);
      if (fmpz_is_zero(minor) != 0) {
        continue;
      }
      meter_.multiply(kGcd, std::max(limbs_of(minor), limbs_of(d)));
      fmpz_gcd(common, minor, shared);
      if (fmpz_sgn(d) < 0) {
        fmpz_neg(common, common);
      }
      fmpz_divexact(fmpq_denref(entry), d, common);
      fmpz_divexact(minor, minor, common);
      fmpz_swap(fmpq_numref(entry), minor);
    }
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
      const auto apply = [&](auto operation, const auto* scale) {
        meter.multiply(kGcd, limbs_of(scale));
        meter.pass(limbs_of(entry));
        operation(entry, entry, scale);
      };
      if (fmpq_is_zero(entry) != 0) {
        continue;
      }
      if (fmpq_is_one(row_scale) == 0) {
        apply(fmpq_mul, row_scale);
      }
      if (j < i && fmpq_is_one(a.row_scales.at(0, pivots.rows[j])) == 0) {
        apply(fmpq_div, a.row_scales.at(0, pivots.rows[j]));
      }
      if (j >= i && fmpz_is_one(a.col_scales.at(0, pivots.cols[j])) == 0) {
        apply(fmpq_mul_fmpz, a.col_scales.at(0, pivots.cols[j]));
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
  for (Index i = 0; i < m; ++i) {
    for (Index j = 0; j < n; ++j) {
      fmpq_swap(fmpq_mat_entry(lu, i, j), result.at(i, j));
    }
  }
}

}  // namespace rpm
