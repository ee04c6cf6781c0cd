#include "elimination/triangular.hpp"

#include <algorithm>

#include "fields/planes/plane_field.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/elimination.hpp"

namespace rpm {
namespace {

// b <- t^-1 * b, one row at a time.
void substitute(const Ring& ring, Window b, const Triangle& t) {
  if (t.part == Part::kLower) {
    for (Index i = 1; i < b.rows; ++i) {
      ring.submul(b.row(i), t.window.sub(i, 0, 1, i), b.row_range(0, i));
    }
    return;
  }
  for (Index i = b.rows - 1; i >= 0; --i) {
    ring.submul(b.row(i), t.window.sub(i, i + 1, 1, b.rows - i - 1), b.from(i + 1, 0));
    ring.scale(b.row(i), t.inverses.column(i));
  }
}

void solve(const Ring& ring, Window b, const Triangle& t, Side side, Index leaf);

void solve_by_inverse(const Ring& ring, Window b, const Triangle& t, Side side) {
  const Index size = unknowns_of(b, side);
  const ScratchWindow minus_inverse(ring, size, size);
  ring.clear(minus_inverse);
  for (Index k = 0; k < size; ++k) {
    ring.set_one(minus_inverse.entry(k, k));
  }
  ring.negate(minus_inverse);
  if (size > ring.base_size()) {
    solve(ring, minus_inverse, t, Side::kLeft, ring.base_size());
  } else if (!ring.solve_in_place(minus_inverse, t, Side::kLeft)) {
    substitute(ring, minus_inverse, t);
  }
  const ScratchWindow given(ring, b.rows, b.cols);
  ring.copy(given, b);
  ring.clear(b);
  if (side == Side::kLeft) {
    ring.submul(b, minus_inverse, given);
  } else {
    ring.submul(b, given, minus_inverse);
  }
}

// Halves the triangle, with a product between the two solves, until it has at most `leaf` rows.
// A leaf is inverted, which makes it a product too.
void solve(const Ring& ring, Window b, const Triangle& t, Side side, Index leaf) {
  const bool left = side == Side::kLeft;
  const bool upper = t.is_upper();
  const Index size = unknowns_of(b, side);
  if (left && b.cols == 1) {  // one system gains nothing from products
    substitute(ring, b, t);
    return;
  }
  if (size == 1) {
    if (upper) {
      ring.scale(b, t.inverses.column(0));
    }
    return;
  }
  if (ring.solve_in_place(b, t, side)) {
    return;
  }
  if (size <= leaf) {
    solve_by_inverse(ring, b, t, side);
    return;
  }
  // Whole leaves in the first half, so that blocks stay aligned with vectors and words.
  const Index half = (size / leaf + 1) / 2 * leaf;
  const Window first = left ? b.row_range(0, half) : b.col_range(0, half);
  const Window second = left ? b.from(half, 0) : b.from(0, half);
  const Window corner =
      upper ? t.window.sub(0, half, half, size - half) : t.window.sub(half, 0, size - half, half);
  const bool forward = left != upper;
  const Window known = forward ? first : second;
  const Window unknown = forward ? second : first;
  solve(ring, known, t.from(forward ? 0 : half), side, leaf);
  ring.submul(unknown, left ? corner : known, left ? known : corner);
  solve(ring, unknown, t.from(forward ? half : 0), side, leaf);
}

}  // namespace

void solve_triangular(const Ring& ring, Window b, const Triangle& t, Side side) {
  if (b.empty()) {
    return;
  }
  const bool left = side == Side::kLeft;
  const Index size = unknowns_of(b, side);
  const Index systems = systems_of(b, side);
  if (const PlaneField* const planes = ring.on_planes();
      planes != nullptr && planes->repays_solve(size, systems)) {
    const InPlanes x(*planes, b);
    const InPlanes triangle(*planes, t.window.sub(0, 0, size, size));
    const InPlanes inverses(*planes, t.is_upper() ? t.inverses.col_range(0, size) : Window{});
    solve_triangular(*planes, x, {triangle, t.part, inverses}, side);
    planes->merge(x, b);
    return;
  }
  // Inverting a leaf costs as much as solving that many systems with it.
  const bool has_wide_leaves =
      !left && ring.planes() > 1 && systems >= tuning::kFewestPlaneLeafSystems;
  const Index leaf = has_wide_leaves ? tuning::plane_leaf(systems)
                                     : std::clamp<Index>(systems, 1, ring.base_size());
  const double cost = static_cast<double>(b.rows * b.cols) * static_cast<double>(size + 200) *
                      static_cast<double>(ring.entry_bits()) / 2000;
  // Systems are independent, so each thread takes a strip of them. Strips of columns meet at
  // multiples of 64, where no ring shares a word between two entries.
  const Index unit = left ? 64 : 16;
  const Index skew = left ? b.col % unit : 0;
  const Index units = (skew + systems + unit - 1) / unit;
  const Index strips = std::min<Index>(threads_for(cost), units);
  // A triangle beside b may share words with it too, and then the threads read a copy.
  const bool beside = strips > 1 && ring.is_on_bits() && t.window.data == b.data;
  const ScratchWindow copy(ring, beside ? size : 0, size);
  ring.copy(copy, t.window.sub(0, 0, copy.rows, size));
  const Triangle shared{beside ? copy : t.window, t.part, t.inverses};
  parallel_for(strips, cost, [&](Index s) {
    const Index first = std::max<Index>(units * s / strips * unit - skew, 0);
    const Index count = std::min(units * (s + 1) / strips * unit - skew, systems) - first;
    solve(ring, left ? b.col_range(first, count) : b.row_range(first, count), shared, side, leaf);
  });
}

}  // namespace rpm
