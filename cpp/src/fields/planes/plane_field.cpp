#include "fields/planes/plane_field.hpp"

#include <algorithm>
#include <utility>

#include "fields/gf2/bit_field.hpp"
#include "fields/scaling.hpp"
#include "product/choice.hpp"
#include "product/sliced_product.hpp"
#include "runtime/session.hpp"
#include "storage/planes.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

static_assert(PlaneModulus::kMaxDegree <= Formula::kMaxDegree);

void convert(decltype(PlaneKernel::split) routine, Window planes, Index count, Window entries,
             Index size) {
  const double cost = 10 + 0.1 * static_cast<double>((planes.cols + 64) * size);
  parallel_ranges(planes.empty() ? 0 : planes.rows, cost, [&](Index first, Index rows) {
    routine(planes.row_range(first, rows), count, entries.row_range(first, rows), size);
  });
}

}  // namespace

PlaneField::PlaneField(std::uint64_t p, const Coefficients& modulus, Index entry_bytes)
    : PlaneField(p, static_cast<Index>(modulus.size()) - 1, modulus, entry_bytes) {}

PlaneField::PlaneField(std::uint64_t p, Index degree, Coefficients modulus, Index entry_bytes)
    : Field(p == 2 ? degree : 2 * degree, PlaneKernel::kMostRows, p == 2 ? degree : 2 * degree),
      marks_(p == 2 ? 1 : 2),
      entry_bytes_(entry_bytes),
      products_(Formula::count_for(p, degree)),
      coefficients_(std::move(modulus)),
      modulus_{degree, {}},
      bits_(bit_field()) {
  for (Index i = 0; i <= degree; ++i) {
    if (coefficients_[i] != 0) {
      modulus_.modulus[coefficients_[i] - 1] |= std::uint64_t{1} << i;
    }
  }
}

const PlaneKernel& PlaneField::kernel() const {
  return current_kernel().routines->planes[marks_ - 1];
}

void PlaneField::split(Window planes, Window entries) const {
  convert(kernel().split, planes, this->planes(), entries, entry_bytes_);
}

void PlaneField::merge(Window planes, Window entries) const {
  convert(kernel().merge, planes, this->planes(), entries, entry_bytes_);
}

// As much again is left for the temporary matrices of the work itself.
bool PlaneField::has_room(double entries) const {
  const double bytes = entries * static_cast<double>(planes()) / 8;
  return bytes < tuning::kSurePlaneBytes || fits_in_memory(2 * bytes);
}

bool PlaneField::repays_elimination(Index rows, Index cols) const {
  return tuning::eliminates_on_planes(modulus_.degree, rows, cols) &&
         has_room(static_cast<double>(rows) * static_cast<double>(cols + 64));
}

bool PlaneField::repays_solve(Index unknowns, Index systems) const {
  return tuning::solves_on_planes(modulus_.degree, unknowns, systems) &&
         has_room(static_cast<double>(unknowns + 64) * static_cast<double>(unknowns + systems));
}

bool PlaneField::repays_product(Index rows, Index depth, Index cols) const {
  if (marks_ == 2) {
    return tuning::multiplies_on_trits(modulus_.degree, rows, depth, cols);
  }
  const Index side = std::min({rows, depth, cols});
  if (side < tuning::kShortestPlaneSide ||
      static_cast<double>(rows * depth) * static_cast<double>(cols) < tuning::kFewestPlaneTerms) {
    return false;
  }
  const auto bits = static_cast<double>(8 * entry_bytes_);
  const auto products = static_cast<double>(products_);
  const double line = static_cast<double>(side) * bit_term_cost(best_bit_plan(current_kernel(), 0));
  return products * (line + tuning::kPlanePassCost) < bits * (bits * line + tuning::kEntryBitCost);
}

bool PlaneField::submul_entries(Window c, Window a, Window b) const {
  if (!repays_product(c.rows, a.cols, c.cols)) {
    return false;
  }
  const Index side = tuning::converted_tile_side(planes());
  for (Index i = 0; i < c.rows; i += side) {
    for (Index j = 0; j < c.cols; j += side) {
      const Window tile = c.sub(i, j, std::min(side, c.rows - i), std::min(side, c.cols - j));
      const InPlanes sums(*this, tile);
      for (Index k = 0; k < a.cols; k += side) {
        const InPlanes left(*this, a.sub(i, k, tile.rows, std::min(side, a.cols - k)));
        const InPlanes right(*this, b.sub(k, j, left.cols, tile.cols));
        submul(sums, left, right);
      }
      merge(sums, tile);
    }
  }
  return true;
}

double PlaneField::term_cost() const {
  return tuning::kBitOverhead * static_cast<double>(products_) *
         bit_term_cost(best_bit_plan(current_kernel(), 0, marks_));
}

void PlaneField::copy(Window to, Window from) const {
  bits_->copy(stacked(to, planes()), stacked(from, planes()));
}

void PlaneField::clear(Window x) const { bits_->clear(stacked(x, planes())); }

void PlaneField::transpose(Window to, Window from) const {
  for (Index q = 0; q < planes(); ++q) {
    bits_->transpose(plane_of(to, planes(), q), plane_of(from, planes(), q));
  }
}

void PlaneField::gather_columns(Window to, Window from, const Index* order) const {
  bits_->gather_columns(stacked(to, planes()), stacked(from, planes()), order);
}

Index PlaneField::first_nonzero(Window row) const {
  const Window all = stacked(row, planes());
  Index first = row.cols;
  for (Index q = 0; q < planes() && first > 0; ++q) {
    first = bits_->first_nonzero(all.sub(q, 0, 1, first));
  }
  return first;
}

void PlaneField::set_one(Window entry) const {
  clear(entry);
  bits_->set_one(entry);
}

void PlaneField::submul(Window c, Window a, Window b) const {
  if (c.empty() || a.cols == 0) {
    return;
  }
  const auto make = [this] { return Formula(marks_ + 1, coefficients_); };
  sliced_submul(current_kernel(), marks_, modulus_.degree > 1 ? &formula_.get(make) : nullptr, c, a,
                b);
}

void PlaneField::scale(Window x, Window entry) const { scale_by_products(*this, x, entry); }

void PlaneField::negate(Window x) const {
  if (marks_ == 2) {
    const Window ones = stacked(x, modulus_.degree);
    const Window twos = plane_of(ones, 2, 1);
    const ScratchWindow spare(*bits_, ones.rows, ones.cols);
    bits_->copy(spare, ones);
    bits_->copy(ones, twos);
    bits_->copy(twos, spare);
  }
}

void PlaneField::invert(Window to, Window entry) const {
  Index row = 0;
  Index col = 0;
  kernel().eliminate(modulus_, entry, &row, &col, to);
}

// A wider b is quicker by the inverse of the triangle and a product.
bool PlaneField::solve_in_place(Window b, const Triangle& t, Side side) const {
  const bool pays = side == Side::kLeft && b.rows <= PlaneKernel::kMostRows &&
                    b.cols <= tuning::kWidestPlaneSolve;
  if (pays) {
    kernel().substitute(modulus_, b, t);
  }
  return pays;
}

// A wider one is first tried on a panel.
std::optional<Index> PlaneField::eliminate_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                                    Window inverses) const {
  return x.cols <= tuning::kWidestPlaneBlock
             ? base_case_in_place(x, pivot_rows, pivot_cols, inverses)
             : std::nullopt;
}

std::optional<Index> PlaneField::base_case_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                                    Window inverses) const {
  if (x.rows > PlaneKernel::kMostRows) {
    return std::nullopt;
  }
  return kernel().eliminate(modulus_, x, pivot_rows, pivot_cols, inverses);
}

}  // namespace rpm
