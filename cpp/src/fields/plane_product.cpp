#include "fields/plane_product.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

// Where the parts end when `size` is cut evenly into parts of at most `limit`.
Index step_for(Index size, Index limit) { return (size - 1) / ((size - 1) / limit + 1) + 1; }

}  // namespace

// The planes of a tile. Each is one row of `all`, which holds the tile's rows end to end.
class PlaneProduct::Planes {
 public:
  Planes(const PlaneProduct& owner, Window tile)
      : all(*owner.plane_fields_[0], owner.count(), tile.rows * tile.cols),
        shape_{nullptr, tile.cols * owner.plane_fields_[0]->entry_bits() / 8, 0, tile.rows,
               tile.cols} {}

  [[nodiscard]] Window operator[](Index t) const {
    Window plane = shape_;
    plane.data = all.row(t).data;
    return plane;
  }

  ScratchWindow all;

 private:
  Window shape_;
};

double PlaneProduct::term_cost() const {
  return static_cast<double>(count()) * plane_fields_[0]->term_cost();
}

double PlaneProduct::cost(Index rows, Index depth, Index cols) const {
  const auto m = static_cast<double>(rows);
  const auto n = static_cast<double>(cols);
  const auto d = static_cast<double>(std::min(depth, max_depth_));
  // Each plane's product also has a start-up, and packs or reduces each entry once.
  const auto planes = static_cast<double>(count());
  const double passes =
      planes * (plane_fields_[0]->entry_bits() == 8 ? tuning::kBytePassCost : 0.5);
  return term_cost() + (split_cost_ + passes) * (1 / m + 1 / n) + (merge_cost_ + passes) / d +
         500 * planes / (m * d * n);
}

// Calls body(rows, copy, line, part): `copy` is a copy of some rows of x, `line` is that copy seen
// as one row, and `part` is the matching columns of the planes.
template <class Body>
void PlaneProduct::for_each_run(Window x, const Planes& planes, double cost,
                                const Body& body) const {
  const Index step = step_for(x.rows, std::max<Index>(1, tuning::kPlaneRunLength / x.cols));
  const Index row_bytes = x.cols * field_.entry_bytes();
  parallel_for((x.rows - 1) / step + 1, cost * static_cast<double>(x.rows * x.cols), [&](Index t) {
    const Window rows = x.row_range(t * step, std::min(step, x.rows - t * step));
    const ScratchWindow line(field_, 1, rows.rows * x.cols);
    const Window copy{line.data, row_bytes, 0, rows.rows, x.cols};
    field_.copy(copy, rows);
    body(rows, copy, line, planes.all.col_range(t * step * x.cols, line.cols));
  });
}

void PlaneProduct::submul(Window c, Window a, Window b) const {
  const Index entries = tuning::kPlaneTileBytes / (count() * plane_fields_[0]->entry_bits() / 8);
  const auto side = static_cast<Index>(std::sqrt(static_cast<double>(entries)));
  const Index depth = step_for(b.rows, std::min(max_depth_, side));
  const Index width = step_for(b.cols, std::min(entries / depth, 4 * side));
  const Index height = step_for(c.rows, entries / (depth + width));

  const auto split_tile = [&](const Planes& planes, Window tile, bool left) {
    for_each_run(tile, planes, split_cost_,
                 [&](Window, Window, Window line, Window part) { split(part, line, left); });
  };
  for (Index j = 0; j < b.cols; j += width) {
    for (Index l = 0; l < b.rows; l += depth) {
      const Window b_tile = b.sub(l, j, std::min(depth, b.rows - l), std::min(width, b.cols - j));
      const Planes right(*this, b_tile);
      split_tile(right, b_tile, false);
      for (Index i = 0; i < c.rows; i += height) {
        const Window c_tile = c.sub(i, j, std::min(height, c.rows - i), b_tile.cols);
        const Window a_tile = a.sub(i, l, c_tile.rows, b_tile.rows);
        const Planes left(*this, a_tile);
        split_tile(left, a_tile, true);
        const Planes opposite(*this, c_tile);
        const auto terms = static_cast<double>(c_tile.rows * b_tile.rows * b_tile.cols);
        parallel_for(count(), terms * term_cost(), [&](Index t) {
          plane_fields_[t]->clear(opposite.all.row(t));
          plane_fields_[t]->submul(opposite[t], left[t], right[t]);
        });
        for_each_run(c_tile, opposite, merge_cost_,
                     [&](Window rows, Window copy, Window line, Window part) {
                       merge(line, part);
                       field_.copy(rows, copy);
                     });
      }
    }
  }
}

}  // namespace rpm
