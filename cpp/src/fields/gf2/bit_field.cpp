#include "fields/gf2/bit_field.hpp"

#include <algorithm>

#include "fields/field.hpp"
#include "fields/gf2/bit_columns.hpp"
#include "fields/gf2/small_block.hpp"
#include "fields/gf2/strip_elimination.hpp"
#include "product/bit_product.hpp"
#include "product/choice.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/zeros.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

double row_cost(Window x) { return 4 + static_cast<double>(x.cols) / 64; }

// Null where strips do not serve.
const StripPlan* strip_plan_for(Window x) {
  // A plan is checked when it is first chosen, so none is unless the best kind would serve.
  if (!tuning::repays_strips(x.rows, x.cols, 8) || !can_use_strips(x)) {
    return nullptr;
  }
  const Index terms = x.rows * x.cols * std::min(x.rows, x.cols) / 3;
  const StripPlan* const plan = best_strip_plan(current_kernel(), static_cast<double>(terms));
  return plan != nullptr && tuning::repays_strips(x.rows, x.cols, plan->pick_bits) ? plan : nullptr;
}

class BitField final : public Field {
 public:
  BitField() : Field(1, tuning::kBitBaseSize) {}

  void copy(Window to, Window from) const override {
    const auto copy = current_kernel().routines->bits.copy;
    parallel_ranges(to.empty() ? 0 : to.rows, row_cost(to), [&](Index first, Index count) {
      copy(to.row_range(first, count), from.row_range(first, count));
    });
  }

  void clear(Window x) const override {
    parallel_rows(x.empty() ? 0 : x.rows, row_cost(x), [=](Index i) {
      combine_bits(bit_row(x, i), x.col, bit_row(x, i), x.col, x.cols,
                   [](auto, auto) { return std::uint64_t{0}; });
    });
  }

  void transpose(Window to, Window from) const override { transpose_bits(to, from); }

  void gather_columns(Window to, Window from, const Index* order) const override {
    gather_bit_columns(to, from, order);
  }

  [[nodiscard]] Index first_nonzero(Window row) const override {
    const std::uint64_t* words = bit_row(row, 0);
    for (Index j = 0; j < row.cols;) {
      const Index at = row.col + j;
      const Index count = std::min(row.cols - j, 64 - (at & 63));
      if (const std::uint64_t bits = read_bits(words, at, count)) {
        return j + __builtin_ctzll(bits);
      }
      j += count;
      const auto* next = reinterpret_cast<const unsigned char*>(words + (at >> 6) + 1);
      j += first_nonzero_byte(next, (row.cols - j) / 64 * 8) / 8 * 64;
    }
    return row.cols;
  }

  void set_one(Window entry) const override {
    bit_row(entry, 0)[entry.col >> 6] |= std::uint64_t{1} << (entry.col & 63);
  }

  void submul(Window c, Window a, Window b) const override {
    bit_addmul(current_kernel(), c, a, b);
  }

  void scale(Window x, Window entry) const override {
    if (first_nonzero(entry) == 1) {
      clear(x);
    }
  }

  // Each of three eliminations wins somewhere (doc/kernels.rst has the figures). Masked rows are 4
  // times as quick as slices at 64 x 64. Slices beat both others by a quarter or more at
  // 512 x 512. Strips are 1.15 to 2.7 times as quick as slices at 4096 x 4096, according to the
  // plan.
  std::optional<Index> eliminate_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                          Window inverses) const override {
    const BitKernel& bits = current_kernel().routines->bits;
    Index rank = 0;
    if (const StripPlan* const plan = strip_plan_for(x)) {
      rank = eliminate_in_strips(bits, *plan, x, pivot_rows, pivot_cols);
    } else if (tuning::fits_in_slices(x.rows, x.cols, 1)) {
      rank = eliminate_small_block(bits, x, pivot_rows, pivot_cols);
    } else {
      return std::nullopt;
    }
    for (Index t = 0; t < rank; ++t) {
      set_one(inverses.column(t));
    }
    return rank;
  }

  // Crout would read a whole word for each bit of a column.
  std::optional<Index> base_case_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                          Window inverses) const override {
    return eliminate_in_place(x, pivot_rows, pivot_cols, inverses);
  }

  [[nodiscard]] bool solve_in_place(Window b, const Triangle& t, Side side) const override {
    const bool pays = side == Side::kLeft && b.rows <= tuning::kBitBaseSize;
    if (pays) {
      current_kernel().routines->bits.substitute(b, t);
    }
    return pays;
  }

  [[nodiscard]] double term_cost() const override {
    return tuning::kBitOverhead * bit_term_cost(best_bit_plan(current_kernel(), 0));
  }
  void negate(Window /*x*/) const override {}
  void invert(Window to, Window /*entry*/) const override { set_one(to); }
  [[nodiscard]] std::uint64_t word_prime() const override { return 2; }
};

}  // namespace

FieldPtr bit_field() { return std::make_shared<BitField>(); }

}  // namespace rpm
