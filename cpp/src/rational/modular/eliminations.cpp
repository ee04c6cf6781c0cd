#include "rational/modular/eliminations.hpp"

#include <flint/ulong_extras.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "fields/field.hpp"

namespace rpm {
namespace {

constexpr double kPrimeBits = tuning::kAuxiliaryPrimeBits;

// The usual case, with no branch: reduces `count` numbers that are `step` apart, and returns
// whether that was right, as it is if all are from -p to p - 1. A number that FLINT keeps behind a
// pointer looks like one of at least 2^62.
template <class Word>
inline bool copy_if_small(Word* __restrict to, const fmpz* __restrict from, Index count, Index step,
                          Prime p) {
  const std::uint64_t largest = std::min(p, kWidePrimes) - 1;
  std::uint64_t signs = 0;
  for (Index j = 0; j < count; ++j) {
    const auto x = static_cast<std::uint64_t>(from[j * step]);
    const std::uint64_t negative = 0 - (x >> 63);
    signs |= largest - (x ^ negative);
    to[j] = static_cast<Word>(x + (p & negative));
  }
  return signs >> 63 == 0;
}

Index long_residue_cost(Index limbs) { return std::min(10 + 5 * limbs, 50 + 3 * limbs / 2); }

Prime search_next_prime(Prime p) {
  do {
    p = p < kWidePrimes ? p - 1 : p + 1;
    if (p < kNarrowPrimes / 2) {
      p = kWidePrimes;
    }
  } while (n_is_prime(p) == 0);
  return p;
}

// Finding a prime and setting up its field take longer than a small elimination, so the first few
// are kept. Returns the largest of them that is at most p, if p is in their range.
const FieldPtr* kept_field(Prime p) {
  using Fields = std::array<FieldPtr, tuning::kKeptPrimes>;
  static const Fields& fields = *[] {  // never destroyed, since a thread may outlive main()
    auto made = std::make_unique<Fields>();
    Prime next = kNarrowPrimes;
    for (FieldPtr& field : *made) {
      field = prime_field(next = search_next_prime(next));
    }
    return made.release();
  }();
  const auto is_above = [p](const FieldPtr& field) { return field->word_prime() > p; };
  return p > kNarrowPrimes || is_above(fields.back())
             ? nullptr
             : &*std::partition_point(fields.begin(), fields.end(), is_above);
}

FieldPtr field_modulo(Prime p) {
  const FieldPtr* const kept = kept_field(p);
  return kept != nullptr && (*kept)->word_prime() == p ? *kept : prime_field(p);
}

// `fill(row, i, mod)` writes the residues of row i, whose type suits the prime.
template <class Fill>
ModularElimination eliminate(Index rows, Index cols, Prime p, const Options& options,
                             const Fill& fill) {
  ModularElimination result{p, Matrix(field_modulo(p), rows, cols), {}};
  const Modulus mod(p);
  parallel_rows(rows, 1 + 3 * static_cast<double>(cols), [&](Index i) {
    if (is_word_of<std::uint32_t>(p)) {
      fill(reinterpret_cast<std::uint32_t*>(result.factors.row(i)), i, mod);
    } else {
      fill(reinterpret_cast<std::uint64_t*>(result.factors.row(i)), i, mod);
    }
  });
  result.pivots = pluq(result.factors, options);
  return result;
}

}  // namespace

// GMP would first invert the prime, which takes longer than a few limbs do.
mp_limb_t long_residue(const fmpz* x, const Modulus& mod) {
  const auto* const number = reinterpret_cast<mpz_srcptr>(COEFF_TO_PTR(*x));
  const auto size = static_cast<Index>(mpz_size(number));
  if (size > tuning::kFewLimbs) {
    checkpoint(20 + static_cast<double>(size));
    return fmpz_fdiv_ui(x, mod.p);
  }
  mp_limb_t rest = 0;
  for (Index t = size - 1; t >= 0; --t) {
    NMOD_RED2(rest, rest, mpz_getlimbn(number, t), mod.flint);
  }
  return mpz_sgn(number) < 0 ? mod.sub(0, rest) : rest;
}

Prime next_prime(Prime p) {
  const FieldPtr* const kept = kept_field(p - 1);
  return kept != nullptr ? (*kept)->word_prime() : search_next_prime(p);
}

ModularElimination eliminate_modulo(const IntegerMatrix& a, Prime p, const Options& options,
                                    Index rows) {
  const Index n = a.cols();
  return eliminate(rows < 0 ? a.rows() : rows, n, p, options,
                   [&](auto* row, Index i, const Modulus mod) {
                     const fmpz* const source = a.at(i, 0);
                     if (!copy_if_small(row, source, n, 1, mod.p)) {
                       for (Index j = 0; j < n; ++j) {
                         row[j] = residue(source + j, mod);
                       }
                     }
                   });
}

ModularElimination eliminate_modulo(const fmpq_mat_t a, Prime p, const Options& options) {
  const Index n = fmpq_mat_ncols(a);
  return eliminate(fmpq_mat_nrows(a), n, p, options, [&](auto* row, Index i, const Modulus mod) {
    const fmpq* const source = n == 0 ? nullptr : fmpq_mat_entry(a, i, 0);
    const auto is_integer = [](const fmpq& x) { return x.den == 1; };
    if (n > 0 && std::all_of(source, source + n, is_integer)) {
      if (!copy_if_small(row, &source->num, n, 2, mod.p)) {
        std::transform(source, source + n, row,
                       [&](const fmpq& x) { return residue(&x.num, mod); });
      }
      return;
    }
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
    : a_(a), options_(options), rank_(std::min(a.rows(), a.cols())) {
  for (Index i = 0; i < a.rows(); ++i) {
    Index row_cost = a.cols();
    for (const fmpz* x = a.at(i, 0); x != a.at(i, a.cols()); ++x) {
      row_cost += COEFF_IS_MPZ(*x) ? long_residue_cost(limbs_of(x)) : 0;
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
  const double one = tuning::kImageStartCost + reduction_cost_ + tuning::kImagePivotCost * r +
                     tuning::kImageEntryCost * m * n + tuning::kImageTermCost * products;
  return one * std::ceil(bits / kPrimeBits);
}

ModularElimination ModularEliminations::next(double wanted) {
  if (ready_.empty()) {
    const int threads = a_.rows() * a_.cols() > tuning::kLargeImage ? 1 : threads_for(cost(wanted));
    const double rounds = threads == 1 ? 1 : std::ceil(tuning::kImageBatchCost / cost(1) / threads);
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
