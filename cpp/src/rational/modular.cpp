#include "rational/modular.hpp"

#include <flint/ulong_extras.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "storage/modulus.hpp"

namespace rpm {
namespace {

constexpr double kPrimeBits = tuning::kAuxiliaryPrimeBits;

// Reads x and allocates nothing, so any thread may call it.
inline mp_limb_t residue(const fmpz* x, const Modulus& mod) {
  const auto word = static_cast<mp_limb_t>(*x);
  const mp_limb_t shifted = word + (*x < 0 ? mod.p : 0);
  if (COEFF_IS_MPZ(*x)) {
    checkpoint(20 + static_cast<double>(fmpz_size(x)));
    return fmpz_fdiv_ui(x, mod.p);
  }
  if (shifted < mod.p) {
    return shifted;
  }
  const mp_limb_t rest = mod.reduce(*x < 0 ? -word : word);
  return *x < 0 ? mod.sub(0, rest) : rest;
}

// `fill(row, i, mod)` writes the residues of row i, whose type suits the prime.
template <class Fill>
ModularElimination eliminate(Index rows, Index cols, Prime p, const Options& options,
                             const Fill& fill) {
  ModularElimination result{p, Matrix(prime_field(p), rows, cols), {}};
  const Modulus mod(p);
  parallel_rows(rows, 1 + 3 * static_cast<double>(cols), [&](Index i) {
    if (p < kWidePrimes) {
      fill(reinterpret_cast<std::uint32_t*>(result.factors.row(i)), i, mod);
    } else {
      fill(reinterpret_cast<std::uint64_t*>(result.factors.row(i)), i, mod);
    }
  });
  result.pivots = pluq(result.factors, options);
  return result;
}

}  // namespace

Prime next_prime(Prime p) {
  do {
    p = p < kWidePrimes ? p - 1 : p + 1;
    if (p < kNarrowPrimes / 2) {
      p = kWidePrimes;
    }
  } while (n_is_prime(p) == 0);
  return p;
}

ModularElimination eliminate_modulo(const IntegerMatrix& a, Prime p, const Options& options) {
  const Index n = a.cols();
  return eliminate(a.rows(), n, p, options, [&](auto* row, Index i, const Modulus mod) {
    const fmpz* const source = a.at(i, 0);
    for (Index j = 0; j < n; ++j) {
      row[j] = residue(source + j, mod);
    }
  });
}

ModularElimination eliminate_modulo(const fmpq_mat_t a, Prime p, const Options& options) {
  const Index n = fmpq_mat_ncols(a);
  return eliminate(fmpq_mat_nrows(a), n, p, options, [&](auto* row, Index i, const Modulus mod) {
    // Each numerator is multiplied by the denominators on its left, then by those on its right.
    mp_limb_t left = 1;
    for (Index j = 0; j < n; ++j) {
      row[j] = mod.mul(left, residue(fmpq_mat_entry_num(a, i, j), mod));
      left = mod.mul(left, residue(fmpq_mat_entry_den(a, i, j), mod));
    }
    mp_limb_t right = 1;
    for (Index j = n - 1; j >= 0; --j) {
      row[j] = mod.mul(right, row[j]);
      right = mod.mul(right, residue(fmpq_mat_entry_den(a, i, j), mod));
    }
  });
}

ModularEliminations::ModularEliminations(const IntegerMatrix& a, const Options& options)
    : a_(a), options_(options) {
  for (Index i = 0; i < a.rows(); ++i) {
    Index row_cost = 2 * a.cols();
    for (const fmpz* x = a.at(i, 0); x != a.at(i, a.cols()); ++x) {
      row_cost += COEFF_IS_MPZ(*x) ? 20 + limbs_of(x) : 0;
    }
    reduction_cost_ += static_cast<double>(row_cost);
    checkpoint(static_cast<double>(row_cost));
  }
}

double ModularEliminations::cost(double bits) const {
  const auto m = static_cast<double>(a_.rows());
  const auto n = static_cast<double>(a_.cols());
  const auto r = static_cast<double>(rank_);
  const double products = r * (m * n - (m + n) * r / 2 + r * r / 3);
  const double one = 2000 + reduction_cost_ + 500 * r + 3 * m * n + 0.05 * products;
  return one * std::ceil(bits / kPrimeBits);
}

ModularElimination ModularEliminations::next(double wanted) {
  if (ready_.empty()) {
    // A large matrix keeps the threads busy by itself, and a copy for each would be dear.
    constexpr Index kLarge = Index{1} << 22;
    constexpr double kBatchCost = 2e6;
    const int threads = a_.rows() * a_.cols() > kLarge ? 1 : threads_for(cost(wanted));
    const double rounds = threads == 1 ? 1 : std::ceil(kBatchCost / cost(1) / threads);
    const double count = std::clamp(std::ceil(wanted / kPrimeBits), 1.0, rounds * threads);
    ready_.resize(static_cast<std::size_t>(count));
    for (auto slot = ready_.rbegin(); slot != ready_.rend(); ++slot) {
      slot->prime = prime_ = next_prime(prime_);
    }
    parallel_for(static_cast<Index>(count), count * cost(1),
                 [&](Index t) { ready_[t] = eliminate_modulo(a_, ready_[t].prime, options_); });
  }
  ModularElimination result = std::move(ready_.back());
  ready_.pop_back();
  rank_ = result.pivots.rank;
  return result;
}

}  // namespace rpm
