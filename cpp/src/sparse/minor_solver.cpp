#include "sparse/minor_solver.hpp"

#include "sparse/accumulator.hpp"
#include "sparse/dense.hpp"
#include "sparse/rearrange.hpp"
#include "storage/words.hpp"

namespace rpm {
namespace {

// Keeps those columns, in that order, without sorting the entries of a row.
void keep_columns(SparseMatrix& a, const std::vector<Index>& cols, Meter& meter) {
  Array<Index> place(a.cols, -1);
  a.cols = static_cast<Index>(cols.size());
  for (Index k = 0; k < a.cols; ++k) {
    place[cols[k]] = k;
  }
  with_scalars(a, meter, [&](const auto& s) {
    auto& values = std::decay_t<decltype(s)>::values(a);
    Index kept = 0;
    for (Index i = 0, k = 0; i < a.rows(); a.starts[++i] = kept) {
      meter.spend(tuning::kSparseBitCost * static_cast<double>(a.starts[i + 1] - k + 1), 0);
      for (; k < a.starts[i + 1]; ++k) {
        if (const Index j = place[a.columns[k]]; j >= 0) {
          for (Index t = 0; t < s.width(); ++t) {
            std::swap(values[kept * s.width() + t], values[k * s.width() + t]);
          }
          a.columns[kept++] = j;
        }
      }
    }
    a.columns.resize(kept);
    values.resize(kept * s.width());
  });
}

// Row i of x becomes (itself - row i of t * x) * scale.
//
// The overflow bound. A sum that is reduced is below p, and then takes at most `terms` products of
// at most (p - 1)^2 each, so it stays below 2^64. For p < 2^32, `terms` is at least 1.
template <class Width>
void substitute_words(std::uint32_t* x, Width width, const SparseMatrix& t, Index i,
                      std::uint64_t scale, Index terms, const Modulus& modulus,
                      std::uint64_t* __restrict sums) {
  std::fill_n(sums, Index{width}, 0);
  for (Index k = t.starts[i], end = t.starts[i + 1]; k < end;) {
    for (const Index stop = std::min(end, k + terms); k < stop; ++k) {
      const auto factor = static_cast<std::uint32_t>(t.words[k]);
      const std::uint32_t* const other = x + t.columns[k] * width;
      for (Index c = 0; c < width; ++c) {
        sums[c] += std::uint64_t{factor} * other[c];
      }
    }
    for (Index c = 0; c < width; ++c) {
      sums[c] = modulus.reduce(sums[c]);
    }
  }
  for (Index c = 0; c < width; ++c) {
    const std::uint64_t rest = modulus.sub(x[i * width + c], sums[c]);
    x[i * width + c] = static_cast<std::uint32_t>(scale == 1 ? rest : modulus.reduce(rest * scale));
  }
}

}  // namespace

MinorSolver::MinorSolver(FreeFactors factors, Meter& meter) : factors_(std::move(factors)) {
  keep_columns(factors_.lower, pivots().rows, meter);
  keep_columns(factors_.upper, pivots().cols, meter);
  factors_.lower = transposed(factors_.lower, meter);
}

void MinorSolver::solve_tail(Matrix& x) const {
  solve_triangular(x, factors_.tail, Side::kLeft, Part::kLower);
  solve_triangular(x, factors_.tail, Side::kLeft, Part::kUpper);
}

double MinorSolver::tail_cost(Index width) const {
  const auto size = static_cast<double>(factors_.dense_steps());
  const auto sides = static_cast<double>(width);
  return size == 0
             ? 0
             : size * size * (tuning::kWordTermCost + sides * factors_.tail.field()->term_cost()) +
                   size * (tuning::kDenseRowCost + tuning::kWordRowCost * sides);
}

double MinorSolver::words_cost(Index width) const {
  const auto terms = static_cast<double>(factors_.lower.entries() + factors_.upper.entries());
  const auto sides = static_cast<double>(width);
  return tuning::kWordTermCost * terms * (sides + 1) + tail_cost(width) +
         2 * tuning::kWordRowCost * static_cast<double>(pivots().rank) * sides;
}

std::optional<SparseMatrix> MinorSolver::solve(const SparseMatrix& b, Meter& meter,
                                               const Steering& steering, double limit) const {
  const std::uint64_t p = b.field == nullptr ? 0 : b.field->word_prime();
  if (p <= 2 || p >> 32 != 0) {
    return solve_sparsely(b, meter, limit);
  }
  const double cost = words_cost(b.cols);
  const double turn = tuning::kSparseSidesShare * steering.dense_weight * cost;
  if (auto x = solve_sparsely(b, meter, std::min(limit, meter.spent() + turn))) {
    return x;
  }
  if (meter.spent() + cost > limit) {
    return std::nullopt;
  }
  meter.spend(cost, 0);
  return solve_by_words(b);
}

std::optional<SparseMatrix> MinorSolver::solve_sparsely(const SparseMatrix& b, Meter& meter,
                                                        double limit) const {
  const Index rank = pivots().rank;
  const Index steps = factors_.steps();
  const SparseMatrix& lower = factors_.lower;
  const SparseMatrix& upper = factors_.upper;
  limit -= tail_cost(b.cols);
  return with_scalars(b, meter, [&](const auto& s) -> std::optional<SparseMatrix> {
    Accumulator row(s, b.cols, meter);
    SparseMatrix y(b.field, b.cols);
    for (Index i = 0; i < rank; ++i) {
      if (meter.spent() > limit) {
        return std::nullopt;
      }
      row.load(b, i);
      for (Index k = lower.starts[i]; k < lower.starts[i + 1]; ++k) {
        const Index t = lower.columns[k];
        row.submul(value_of(s, lower, k), y, y.starts[t], y.starts[t + 1]);
      }
      row.move_to(y, i < steps ? value_of(s, factors_.inverses, i) : nullptr);
      y.end_row();
    }
    const std::vector<Index> sides = identity_order(b.cols);
    std::vector<Index> order = identity_order(rank);
    SparseMatrix x(b.field, b.cols);  // upside down
    if (steps < rank) {
      Matrix last =
          to_dense(taken(y, {order.begin() + steps, order.end()}, sides, Part::kAll, meter));
      solve_tail(last);
      x = to_sparse(take(last, {order.rend() - (rank - steps), order.rend()}, sides));
    }
    for (Index i = steps - 1; i >= 0; --i) {
      if (meter.spent() > limit) {
        return std::nullopt;
      }
      row.load(y, i);
      for (Index k = upper.starts[i]; k < upper.starts[i + 1]; ++k) {
        const Index t = rank - 1 - upper.columns[k];
        row.submul(value_of(s, upper, k), x, x.starts[t], x.starts[t + 1]);
      }
      row.move_to(x);
      x.end_row();
    }
    meter.spend(tail_cost(b.cols), 0);
    y = {};
    return taken(x, {order.rbegin(), order.rend()}, sides, Part::kAll, meter);
  });
}

SparseMatrix MinorSolver::solve_by_words(const SparseMatrix& b) const {
  Meter meter;
  const Index rank = pivots().rank;
  const SparseMatrix sides = transposed(b, meter);
  SparseMatrix solutions(b.field, rank);
  Array<std::uint32_t> x;
  for (Index first = 0; first < b.cols; first += tuning::kWordSides) {
    const Index width = std::min(tuning::kWordSides, b.cols - first);
    x.assign(rank * width, 0);
    for (Index c = 0; c < width; ++c) {
      for (Index k = sides.starts[first + c]; k < sides.starts[first + c + 1]; ++k) {
        x[sides.columns[k] * width + c] = static_cast<std::uint32_t>(sides.words[k]);
      }
    }
    solve_words(x.data(), width);
    for (Index c = 0; c < width; ++c) {
      for (Index i = 0; i < rank; ++i) {
        if (x[i * width + c] != 0) {
          solutions.columns.push_back(i);
          solutions.words.push_back(x[i * width + c]);
        }
      }
      solutions.end_row();
      checkpoint(tuning::kWordRowCost * static_cast<double>(rank));
    }
  }
  return transposed(solutions, meter);
}

void MinorSolver::solve_words(std::uint32_t* x, Index width) const {
  const FieldPtr& field = factors_.upper.field;
  const Modulus modulus(field->word_prime());
  const std::uint64_t p = modulus.p;
  const auto terms = static_cast<Index>((UINT64_MAX - p) / ((p - 1) * (p - 1)));
  const Index rank = pivots().rank;
  const Index steps = factors_.steps();
  Array<std::uint64_t> sums(width);
  double unpolled = 0;
  const auto substitute = [&](const SparseMatrix& t, Index i, std::uint64_t scale) {
    if (std::uint64_t sum = 0; width == 1) {
      substitute_words(x, std::integral_constant<Index, 1>(), t, i, scale, terms, modulus, &sum);
    } else {
      substitute_words(x, width, t, i, scale, terms, modulus, sums.data());
    }
    unpolled += static_cast<double>(width * (t.starts[i + 1] - t.starts[i] + 4));
    if (unpolled > tuning::kPollCost) {
      checkpoint(std::exchange(unpolled, 0));
    }
  };
  for (Index i = 0; i < rank; ++i) {
    substitute(factors_.lower, i, i < steps ? factors_.inverses.words[i] : 1);
  }
  if (steps < rank) {
    Matrix last(field, rank - steps, width);
    with_word(p, [&](auto word) {
      using Word = decltype(word);
      for (Index i = steps; i < rank; ++i) {
        std::copy_n(x + i * width, width, whole(last).at<Word>(i - steps));
      }
      solve_tail(last);
      for (Index i = steps; i < rank; ++i) {
        std::copy_n(whole(last).at<Word>(i - steps), width, x + i * width);
      }
    });
  }
  for (Index i = steps - 1; i >= 0; --i) {
    substitute(factors_.upper, i, 1);
  }
  checkpoint(unpolled);
}

}  // namespace rpm
