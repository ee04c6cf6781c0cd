#include "fields/byte_field.hpp"

#include <algorithm>
#include <cstring>

#include "fields/byte_moves.hpp"
#include "runtime/session.hpp"
#include "storage/transpose.hpp"
#include "storage/zeros.hpp"

namespace rpm {

void ByteField::copy(Window to, Window from) const {
  with_size(to.cols * entry_bytes(), [&](auto size) {
    parallel_rows(to.rows, move_cost(size),
                  [&](Index i) { std::memcpy(bytes(to, i), bytes(from, i), size); });
  });
}

void ByteField::clear(Window x) const {
  const Index size = x.cols * entry_bytes();
  parallel_rows(x.rows, move_cost(size), [&](Index i) { std::memset(bytes(x, i), 0, size); });
}

void ByteField::transpose(Window to, Window from) const {
  constexpr Index kBand = 64;
  with_size(entry_bytes(), [&](auto size) {
    const double cost = move_cost(std::min(kBand, to.rows) * to.cols * (size + 2));
    parallel_ranges((to.rows + kBand - 1) / kBand, cost, [&](Index first, Index count) {
      for (Index top = first * kBand; top < (first + count) * kBand; top += kBand) {
        const Index height = std::min(kBand, to.rows - top);
        transpose_entries(to.row_range(top, height).split(size),
                          from.col_range(top, height).split(size), size);
      }
    });
  });
}

Index ByteField::first_nonzero(Window row) const {
  return first_nonzero_byte(bytes(row, 0), row.cols * entry_bytes()) / entry_bytes();
}

void ByteField::set_one(Window entry) const {
  std::memset(bytes(entry, 0), 0, entry_bytes());
  *bytes(entry, 0) = 1;
}

}  // namespace rpm
