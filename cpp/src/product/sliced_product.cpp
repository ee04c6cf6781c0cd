//   for each layer of the depth, and each band of rows: pack a, and take its forms
//     for each block of columns, on any thread: pack b, and take its forms
//       multiply each form of a by that of b; combine the products, and subtract them from c
#include "product/sliced_product.hpp"

#include <algorithm>

#include "product/choice.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/planes.hpp"
#include "storage/prefetch.hpp"
#include "tuning/fields.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

using std::uint64_t;

constexpr Index kBlockBits = 64 * BitPlan::kMostWords;
static_assert(BitPlan::kRowUnit % PlaneKernel::kWordUnit == 0);

// Word w of row i goes to to[w * rows + i]. The rows that a lacks are zero.
void pack_left(uint64_t* to, Index rows, Window a) {
  constexpr Index kLine = 8;  // rows whose words fill a cache line
  const Index depth = words_for(a.cols);
  for (Index top = 0; top < a.rows; top += kLine) {
    const Index end = std::min(top + kLine, a.rows);
    for (Index i = end; i < std::min(end + kLine, a.rows); ++i) {
      prefetch(a.row(i).data + a.col / 8, (a.cols + 7) / 8);
    }
    const Index shift = a.col & 63;
    for (Index w = 0; w < depth; ++w) {
      const Index count = std::min<Index>(64, a.cols - 64 * w);
      if (shift == 0 && count == 64 && end == top + kLine) {
        for (Index i = 0; i < kLine; ++i) {
          to[w * rows + top + i] = bit_row(a, top + i)[(a.col >> 6) + w];
        }
        continue;
      }
      for (Index i = top; i < end; ++i) {
        to[w * rows + i] = read_bits(bit_row(a, i), a.col + 64 * w, count);
      }
    }
  }
  for (Index w = 0; w < depth; ++w) {
    std::fill(to + w * rows + a.rows, to + (w + 1) * rows, 0);
  }
}

class SlicedProduct {
 public:
  SlicedProduct(const Kernel& kernel, const BitPlan& plan, const Formula* formula)
      : routines_(*kernel.routines),
        plan_(plan),
        formula_(formula),
        degree_(formula != nullptr ? formula->degree : 1),
        count_(formula != nullptr ? formula->count : 1),
        planes_(plan.marks * degree_) {}

  void subtract_band(Window c, Window a, Window b) const {
    const Index rows = (c.rows + BitPlan::kRowUnit - 1) & -BitPlan::kRowUnit;
    const Index depth = words_for(a.cols);
    const Arrays left(*this, rows * depth);
    parallel_for(planes_, static_cast<double>(planes_ * left.words),
                 [&](Index q) { pack_left(left.plane(q), rows, plane_of(a, planes_, q)); });
    take_forms(left);
    // Blocks meet at word boundaries of c, so that no two threads write one word.
    const Index skew = c.col & 63;
    const Index blocks = (skew + c.cols + kBlockBits - 1) / kBlockBits;
    const auto terms = static_cast<double>(count_ * (rows + 64) * depth * 64 * (skew + c.cols));
    parallel_for(blocks, terms * bit_term_cost(plan_), [&](Index block) {
      const Index first = std::max<Index>(block * kBlockBits - skew, 0);
      const Index cols = std::min((block + 1) * kBlockBits - skew, c.cols) - first;
      subtract_block(c.col_range(first, cols), left, rows, b.col_range(first, cols));
    });
  }

 private:
  // The packed planes of one matrix, and its forms or its products. With no formula, those are the
  // same. Where the plan allows it, a gap keeps them from falling into the same cache sets.
  class Arrays {
   public:
    Arrays(const SlicedProduct& owner, Index size)
        : words(size + (owner.plan_.marks == 1 ? PlaneKernel::kWordUnit : 0)),
          marks_(owner.plan_.marks),
          first_form_(owner.formula_ != nullptr ? owner.planes_ : 0),
          memory_(8 * words * (first_form_ + marks_ * owner.count_)) {}

    [[nodiscard]] uint64_t* plane(Index q) const { return memory_.as<uint64_t>() + q * words; }
    [[nodiscard]] uint64_t* form(Index t) const { return plane(first_form_ + t * marks_); }

    const Index words;

   private:
    Index marks_;
    Index first_form_;
    Scratch memory_;
  };

  [[nodiscard]] const PlaneKernel& kernel() const { return routines_.planes[plan_.marks - 1]; }

  void take_forms(const Arrays& x) const {
    if (formula_ != nullptr) {
      kernel().combine(x.form(0), count_, formula_->forms.data(), x.plane(0), degree_, x.words);
    }
  }

  void subtract_block(Window c, const Arrays& left, Index rows, Window b) const {
    const Index skew = c.col & 63;
    const Index depth = words_for(b.rows);
    const Index words = (words_for(skew + c.cols) + BitPlan::kWordUnit - 1) & -BitPlan::kWordUnit;
    const auto packed = [&](uint64_t* data, Index height) {
      return Window{reinterpret_cast<unsigned char*>(data), 8 * words, skew, height, c.cols};
    };
    const Arrays right(*this, 64 * depth * words);
    for (Index q = 0; q < planes_; ++q) {
      const Index filled = c.cols == 64 * words ? b.rows * words : 0;
      std::fill(right.plane(q) + filled, right.plane(q + 1), 0);
      routines_.bits.copy(packed(right.plane(q), b.rows), plane_of(b, planes_, q));
    }
    take_forms(right);
    const Arrays sums(*this, rows * words);
    for (Index t = 0; t < count_; ++t) {
      plan_.multiply(sums.form(t), left.form(t), right.form(t), rows, depth, words);
      checkpoint(static_cast<double>(rows * 64 * right.words) * bit_term_cost(plan_));
    }
    if (formula_ != nullptr) {
      kernel().combine(sums.plane(0), degree_, formula_->sums.data(), sums.form(0), count_,
                       sums.words);
    }
    // The marks of the sums are taken in reverse, which negates them.
    for (Index q = 0; q < planes_; q += plan_.marks) {
      kernel().add(plane_of(c, planes_, q), plane_gap(c, planes_),
                   packed(sums.plane(q + plan_.marks - 1), c.rows), -8 * sums.words);
    }
  }

  const Routines& routines_;
  const BitPlan& plan_;
  const Formula* formula_;
  Index degree_;
  Index count_;
  Index planes_;
};

}  // namespace

void sliced_submul(const Kernel& kernel, Index marks, const Formula* formula, Window c, Window a,
                   Window b) {
  const Index count = formula != nullptr ? formula->count : 1;
  const double terms = static_cast<double>(count * c.rows) * static_cast<double>(a.cols * c.cols);
  const SlicedProduct product(kernel, best_bit_plan(kernel, terms, marks), formula);
  const Index side = tuning::bit_tile_side(marks * count);
  // The products of a recursion grow, and each would need a new and larger chunk of Scratch. The
  // first large one asks for the room of whole tiles, of which only the pages in use are paid for.
  if (formula != nullptr && count * (c.rows + a.cols) >= tuning::kRoomyProductLines) {
    const Scratch room(marks * (formula->degree + count) * (side + 2 * kBlockBits + 128) * side /
                       8);
  }
  for (Index k = 0; k < a.cols; k += side) {
    const Index depth = std::min(side, a.cols - k);
    for (Index i = 0; i < c.rows; i += side) {
      const Index rows = std::min(side, c.rows - i);
      product.subtract_band(c.row_range(i, rows), a.sub(i, k, rows, depth), b.row_range(k, depth));
    }
  }
}

}  // namespace rpm
