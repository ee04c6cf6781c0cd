// A matrix whose lifetime follows no stack.
#pragma once

#include <numeric>
#include <vector>

#include "elimination/permute.hpp"
#include "fields/field.hpp"

namespace rpm {

// A window that owns its memory. It may be narrowed in place.
class Block : public Window {
 public:
  Block() = default;
  // Uninitialized.
  Block(const Ring& ring, Index height, Index width) {
    const Index bytes = row_stride(ring.entry_bits(), width);
    memory_ = allocate(static_cast<double>(height) * static_cast<double>(bytes), false);
    static_cast<Window&>(*this) = {memory_.get(), bytes, 0, height, width};
  }
  // A copy.
  Block(const Ring& ring, Window x) : Block(ring, x.rows, x.cols) { ring.copy(*this, x); }

  static Block zero(const Ring& ring, Index height, Index width) {
    Block result(ring, height, width);
    ring.clear(result);
    return result;
  }

 private:
  Buffer memory_;
};

inline bool is_zero_row(const Ring& ring, Window row) {
  return row.cols == 0 || ring.first_nonzero(row) == row.cols;
}

inline void reverse_columns(const Ring& ring, Window x) {
  std::vector<Index> order(x.cols);
  std::iota(order.rbegin(), order.rend(), 0);
  permute_columns(ring, x, order.data());
}

}  // namespace rpm
