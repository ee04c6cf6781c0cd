#include "fields/bytes/moves.hpp"

#include <algorithm>
#include <cstring>

#include "fields/bytes/sizes.hpp"
#include "runtime/session.hpp"
#include "storage/transpose.hpp"
#include "storage/zeros.hpp"

namespace rpm {

void copy_bytes(Window to, Window from, Index size) {
  const Window target = to.split(size);
  const Window source = from.split(size);
  with_size(target.cols, [&](auto bytes) {
    parallel_rows(target.rows, move_cost(bytes), [&](Index i) {
      std::memcpy(target.at<unsigned char>(i), source.at<unsigned char>(i), bytes);
    });
  });
}

void clear_bytes(Window x, Index size) {
  const Window bytes = x.split(size);
  parallel_rows(bytes.rows, move_cost(bytes.cols),
                [&](Index i) { std::memset(bytes.at<unsigned char>(i), 0, bytes.cols); });
}

void transpose_bytes(Window to, Window from, Index size) {
  constexpr Index kBand = 64;
  with_size(size, [&](auto bytes) {
    const double cost = move_cost(std::min(kBand, to.rows) * to.cols * (bytes + 2));
    parallel_ranges((to.rows + kBand - 1) / kBand, cost, [&](Index first, Index count) {
      for (Index top = first * kBand; top < (first + count) * kBand; top += kBand) {
        const Index height = std::min(kBand, to.rows - top);
        transpose_entries(to.row_range(top, height).split(bytes),
                          from.col_range(top, height).split(bytes), bytes);
      }
    });
  });
}

Index first_nonzero_entry(Window row, Index size) {
  return first_nonzero_byte(row.split(size).at<unsigned char>(0), row.cols * size) / size;
}

}  // namespace rpm
