// The one loop nest around every micro-kernel.
//
//   for each layer of the depth, as deep as sums may go
//     for each band of rows: pack a                       (stays in the level-3 cache)
//       for each block of columns, on any thread: pack b  (level 2)
//         for each tile of rows                           (level 1)
//           multiply it by every panel of b; reduce the sums into c
#include <algorithm>
#include <cstring>

#include "product/product.hpp"
#include "product/staircase.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/words.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

Index ceil_div(Index x, Index y) { return (x + y - 1) / y; }
Index round_up(Index x, Index unit) { return ceil_div(x, unit) * unit; }

// The size, a multiple of `unit`, of the fewest equal parts of `total` that do not exceed `most`.
Index even_part(Index total, Index most, Index unit) {
  const Index units = ceil_div(total, unit);
  return ceil_div(units, ceil_div(units, std::max<Index>(most / unit, 1))) * unit;
}

// The part of the product that comes from places first, ..., first + depth - 1 of the staircase.
class Layer {
 public:
  Layer(const Plan& plan, const Staircase& stairs, Index first, Index depth, Window b, Part part)
      : plan_(plan),
        stairs_(stairs),
        is_upper_(part == Part::kUpper),
        first_(first),
        depth_(depth),
        padded_(round_up(depth, plan.group)),
        left_(stairs[first].start / 16 * 16),
        rows_(padded_ * Index{sizeof(void*)}),
        depths_(ceil_div(b.cols - left_, plan.tile_cols)) {
    // Padding repeats the last row of b; the zeros that pad a cancel it.
    for (Index k = 0; k < padded_; ++k) {
      const Index row = stairs[first + std::min(k, depth - 1)].row;
      rows_.as<const unsigned char*>()[k] = b.split(plan.word_bytes).at<unsigned char>(row);
    }
    for (Index j = left_, k = 0, *panel = depths_.data(); j < b.cols; j += plan.tile_cols) {
      while (k < depth && stairs[first + k].start < j + plan.tile_cols) {
        k += plan.group;
      }
      *panel++ = std::max(k, plan.group);
      terms_ += static_cast<double>(k * std::min(plan.tile_cols, b.cols - j));
    }
  }

  void subtract_from(Window c, Window a) const {
    const Index row_bytes = padded_ * plan_.a_bytes;
    const Index height =
        even_part(c.rows, tuning::kBandBytes / (row_bytes * plan_.a_planes), plan_.tile_rows);
    const Index plane = round_up((std::min(height, c.rows) + Plan::kSpareRows) * row_bytes, 64);
    const Scratch memory(plan_.a_planes * plane);
    const Packed packed{memory.as<unsigned char>(), plane, row_bytes};
    for (Index top = 0; top < c.rows; top += height) {
      const Index rows = std::min(height, c.rows - top);
      pack_band(packed, a.row_range(top, rows));
      multiply_band(c.row_range(top, rows).from(0, left_), packed, top);
    }
  }

 private:
  template <class Word>
  void gather(Word* to, Window a) const {
    const Staircase::Step* steps = &stairs_[first_];
    const Index depth = depth_;
    for (Index i = 0; i < a.rows; ++i, to += padded_) {
      const Word* from = a.at<Word>(i);
      if (depth < padded_) {
        std::fill(to + depth, to + padded_, 0);
      }
      if (stairs_.in_order()) {
        std::memcpy(to, from + first_, depth * sizeof(Word));
        continue;
      }
#pragma GCC unroll 4
      for (Index k = 0; k < depth; ++k) {
        to[k] = from[steps[k].row];
      }
    }
  }

  void pack_band(Packed to, Window a) const {
    const Index step = std::max<Index>(8192 / (padded_ * plan_.word_bytes), 1);
    const double row_cost = 4 + static_cast<double>(padded_) * (plan_.pack_cost + 0.3);
    parallel_ranges(a.rows, row_cost, [&](Index first, Index count) {
      const Scratch words(step * padded_ * plan_.word_bytes);
      for (Index i = first; i < first + count; i += step) {
        const Window part = a.row_range(i, std::min(step, first + count - i));
        with_word(plan_.modulus.p, [&](auto word) { gather(words.as<decltype(word)>(), part); });
        plan_.pack_a(plan_, {to.data + i * to.stride, to.plane, to.stride}, words.as<void>(),
                     part.rows * padded_);
      }
    });
    for (Index t = 0; t < plan_.a_planes; ++t) {
      std::memset(to.data + t * to.plane + a.rows * to.stride, 0, Plan::kSpareRows * to.stride);
    }
  }

  void multiply_band(Window c, Packed a, Index top) const {
    const double row_cost =
        terms_ * plan_.term_cost + static_cast<double>(c.cols) * plan_.reduce_cost;
    const double cost = static_cast<double>(c.rows) * row_cost + terms_ * plan_.pack_cost;
    const Index threads = threads_for(cost);
    const Index wanted = threads == 1 ? 1 : 4 * threads;  // tasks, for an even load
    const Index widest = std::min({tuning::kBlockBytes / (padded_ * plan_.b_planes * plan_.b_bytes),
                                   tuning::kSumBytes / (plan_.tile_rows * plan_.sum_bytes),
                                   ceil_div(c.cols, wanted)});
    const Index panels = std::max(widest, tuning::kNarrowestBlock) / plan_.tile_cols;
    const Index width = std::max<Index>(panels, 1) * plan_.tile_cols;
    const Index blocks = ceil_div(c.cols, width);
    const Index height = round_up(ceil_div(c.rows, ceil_div(wanted, blocks)), plan_.tile_rows);
    const Index parts = ceil_div(c.rows, height);
    // The deepest blocks, on the right, go first.
    parallel_for(blocks * parts, cost, [&](Index task) {
      const Index j = (blocks - 1 - task / parts) * width;
      const Index i = task % parts * height;
      multiply_block(c.sub(i, j, std::min(height, c.rows - i), std::min(width, c.cols - j)),
                     {a.data + i * a.stride, a.plane, a.stride}, top + i, j);
    });
  }

  // The block starts at row `top` of the whole product, and at column j of this layer.
  void multiply_block(Window c, Packed a, Index top, Index j) const {
    // Its row i is wanted from column i + diagonal on.
    const Index diagonal = is_upper_ ? top - left_ - j : -c.rows;
    c.rows = std::min(c.rows, c.cols - diagonal);
    if (c.rows <= 0) {
      return;
    }
    const Index panels = ceil_div(c.cols, plan_.tile_cols);
    const Index* depths = depths_.data() + j / plan_.tile_cols;
    const Index depth = depths[panels - 1];
    // The odd cache line keeps panels from starting in the same cache sets.
    const Index panel_bytes = (ceil_div(depth * plan_.tile_cols * plan_.b_bytes, 64) | 1) * 64;
    const Scratch packed(plan_.b_planes * panels * panel_bytes);
    const Scratch sums(plan_.tile_rows * panels * plan_.tile_cols * plan_.sum_bytes);
    const Packed b{packed.as<unsigned char>(), panels * panel_bytes, panel_bytes};
    plan_.pack_b(plan_, b, rows_.as<const unsigned char*>(), depth, left_ + j, c.cols);
    const double tile_cost =
        static_cast<double>(plan_.tile_rows * c.cols * depth) * plan_.term_cost;
    for (Index i = 0; i < c.rows; i += plan_.tile_rows, a.data += plan_.tile_rows * a.stride) {
      const Index skipped = i + diagonal > 0 ? (i + diagonal) / plan_.tile_cols : 0;
      const Window rows = c.row_range(i, std::min(plan_.tile_rows, c.rows - i));
      plan_.multiply(plan_, rows.from(0, skipped * plan_.tile_cols), a,
                     {b.data + skipped * b.stride, b.plane, b.stride}, depths + skipped,
                     sums.as<void>());
      checkpoint(tile_cost);
    }
  }

  const Plan& plan_;
  const Staircase& stairs_;
  bool is_upper_;
  Index first_;
  Index depth_;
  Index padded_;           // the depth, in whole groups
  Index left_;             // the columns before it are zero in this layer
  Scratch rows_;           // where each of its rows of b is
  ScratchIndices depths_;  // of each panel
  double terms_ = 0;       // multiply-adds a row of c
};

}  // namespace

void packed_submul(const Plan& plan, Window c, Window a, Window b, const Staircase& stairs,
                   Part part) {
  if (stairs.depth() == 0) {
    return;
  }
  const Index fits_tile =
      tuning::kTileBytes / (std::min(plan.tile_rows, Plan::kSpareRows) * plan.a_bytes);
  const Index fits_block =
      tuning::kBlockBytes / (tuning::kNarrowestBlock * plan.b_planes * plan.b_bytes);
  const Index deepest =
      std::min({plan.max_depth, fits_tile, std::max<Index>(fits_block, tuning::kShallowestLayer)});
  const Index depth = even_part(stairs.depth(), deepest, plan.group);
  for (Index first = 0; first < stairs.depth(); first += depth) {
    Layer(plan, stairs, first, std::min(depth, stairs.depth() - first), b, part)
        .subtract_from(c, a);
  }
}

}  // namespace rpm
