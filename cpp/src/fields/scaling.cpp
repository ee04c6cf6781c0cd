#include "fields/scaling.hpp"

#include <algorithm>

namespace rpm {

void scale_by_products(const Ring& ring, Window x, Window entry) {
  if (x.empty()) return;
  const ScratchWindow opposite(ring, 1, 1);
  ring.copy(opposite, entry);
  ring.negate(opposite);
  const bool by_rows = x.rows < x.cols;
  const ScratchWindow old(ring, by_rows ? 1 : x.rows, by_rows ? x.cols : 1);
  for (Index i = 0; i < std::min(x.rows, x.cols); ++i) {
    const Window line = by_rows ? x.row(i) : x.column(i);
    ring.copy(old, line);
    ring.clear(line);
    ring.submul(line, by_rows ? opposite : old, by_rows ? old : opposite);
  }
}

}  // namespace rpm
