// Chooses how to multiply.
#include "product/product.hpp"

#include <algorithm>

#include "product/choice.hpp"
#include "product/staircase.hpp"
#include "product/winograd.hpp"
#include "runtime/session.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

// `lines` lines of `length` entries each.
double line_cost(const LineProduct& product, double lines, double length, double depth) {
  return lines * (tuning::kLineStartCost + tuning::kLineTermCost * depth +
                  length * (depth * product.term_cost + product.reduce_cost));
}

bool winograd_pays(const Plan& plan, Shape s) {
  const Shape half{s.m / 2, s.k / 2, s.n / 2};
  const double sums = (4 * half.m * half.k + 4 * half.k * half.n + 7 * half.m * half.n) *
                      tuning::kSumByteCost * static_cast<double>(plan.word_bytes);
  return 7 * plan_cost(plan, half) + sums < tuning::kWinogradMargin * plan_cost(plan, s);
}

// Splits the rows of c between threads, and a long row's depth between checkpoints.
void line_submul(const Modulus& modulus, const LineProduct& product, double cost, Window c,
                 Window a, Window b) {
  constexpr double kLongest = 1e6;
  const double row_cost = cost / static_cast<double>(c.rows);
  const Index step =
      row_cost < kLongest ? a.cols : a.cols / static_cast<Index>(row_cost / kLongest) + 1;
  parallel_ranges(c.rows, row_cost, [&](Index first, Index count) {
    for (Index k = 0; k < a.cols; k += step) {
      const Index depth = std::min(step, a.cols - k);
      product.run(modulus, c.row_range(first, count), a.sub(first, k, count, depth),
                  b.row_range(k, depth));
      if (depth < a.cols) {
        checkpoint(kLongest);
      }
    }
  });
}

}  // namespace

void submul(const WordProducts& products, Window c, Window a, Window b) {
  if (c.empty() || a.cols == 0) {
    return;
  }
  // One row of moderate length, as in the base case of an elimination: there is nothing to choose.
  if (c.rows == 1 && c.cols >= tuning::kShortestVectorRow &&
      c.cols * a.cols < tuning::kLongestUncheckedTerms) {
    products.by_rows.run(products.modulus, c, a, b);
    checkpoint(static_cast<double>(c.cols * a.cols) * products.by_rows.term_cost + 50);
    return;
  }
  const Shape s{static_cast<double>(c.rows), static_cast<double>(a.cols),
                static_cast<double>(c.cols)};
  const double by_rows = line_cost(products.by_rows, s.m, s.n + 16, s.k);
  const double by_columns = line_cost(products.by_columns, s.n, s.m, s.k);
  const double least = std::min(by_rows, by_columns);
  const Plan* const best = c.rows > 1 && c.cols > 1 ? best_plan(products, s, least) : nullptr;
  if (best == nullptr) {
    line_submul(products.modulus, by_rows < by_columns ? products.by_rows : products.by_columns,
                least, c, a, b);
    return;
  }
  // Winograd's recursion fills in the zeros that the packed product would skip, so b must be dense.
  const Staircase stairs(b, best->word_bytes);
  if (stairs.density() > tuning::kWinogradDensity && winograd_pays(*best, s)) {
    winograd_submul(products, c, a, b);
  } else {
    packed_submul(*best, c, a, b, stairs);
  }
}

bool submul_upper(const WordProducts& products, Window c, Window a, Window b) {
  // The quarter above the diagonal is what a division would hand to submul().
  const double half = static_cast<double>(c.rows) / 2;
  const Shape quarter{half, static_cast<double>(a.cols), half};
  const Plan* const best =
      best_plan(products, quarter, line_cost(products.by_rows, half, half, quarter.k));
  if (best == nullptr || best->calls_blas || winograd_pays(*best, quarter)) {
    return false;
  }
  packed_submul(*best, c, a, b, Staircase(b, best->word_bytes), Part::kUpper);
  return true;
}

}  // namespace rpm
