#include "elimination/permute.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/scratch.hpp"

namespace rpm {

void append_the_rest(Index* order, Index chosen, Index count) {
  if (chosen == count) {
    return;
  }
  const Scratch marks(count);
  bool* const is_chosen = marks.as<bool>();
  std::fill_n(is_chosen, count, false);
  std::for_each(order, order + chosen, [is_chosen](Index j) { is_chosen[j] = true; });
  Index j = 0;
  for (Index passed = 0; passed < chosen; ++j) {
    if (is_chosen[j]) {
      ++passed;
    } else {
      order[chosen + j - passed] = j;
    }
  }
  std::iota(order + j, order + count, j);
}

void permute_labels(Index* labels, const Index* order, Index count) {
  const ScratchIndices before(count);
  std::copy_n(labels, count, before.data());
  for (Index i = 0; i < count; ++i) {
    labels[i] = before.data()[order[i]];
  }
}

void permute_rows(const Ring& ring, Window x, const Index* order) {
  if (x.empty()) {
    return;
  }
  const ScratchWindow spare(ring, 1, x.cols);
  const Scratch marks(x.rows);
  bool* placed = marks.as<bool>();
  std::fill_n(placed, x.rows, false);
  for (Index start = 0; start < x.rows; ++start) {
    if (placed[start] || order[start] == start) {
      continue;
    }
    ring.copy(spare, x.row(start));
    for (Index i = start; !placed[i]; i = order[i]) {
      ring.copy(x.row(i), order[i] == start ? Window(spare) : x.row(order[i]));
      placed[i] = true;
    }
  }
}

void permute_columns(const Ring& ring, Window x, const Index* order) {
  Index moved = x.empty() ? 0 : x.cols;
  while (moved > 0 && order[moved - 1] == moved - 1) {
    --moved;
  }
  ring.gather_columns(x.col_range(0, moved), x.col_range(0, moved), order);
}

void swap_windows(const Ring& ring, Window x, Window y) {
  const ScratchWindow spare(ring, x.rows, x.cols);
  ring.copy(spare, x);
  ring.copy(x, y);
  ring.copy(y, spare);
}

}  // namespace rpm
