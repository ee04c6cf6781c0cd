#include "product/staircase.hpp"

#include <algorithm>

#include "runtime/session.hpp"
#include "storage/zeros.hpp"
#include "tuning/product.hpp"

namespace rpm {

Staircase::Staircase(Window b, Index entry_bytes)
    : steps_(b.rows * Index{sizeof(Step)}), depth_(b.rows) {
  Step* steps = steps_.as<Step>();
  const Window bytes = b.split(entry_bytes);
  const int shift = __builtin_ctzll(entry_bytes);
  parallel_rows(b.rows, 4 + 0.03 * static_cast<double>(bytes.cols), [&](Index k) {
    steps[k] = {first_nonzero_byte(bytes.at<unsigned char>(k), bytes.cols) >> shift, k};
  });
  // If the rows stay in their order, each can skip only the zeros that all later rows have too.
  // `gain` counts the further zeros that sorting them would skip.
  Index gain = 0;
  Index zeros = 0;
  for (Index k = b.rows - 1, least = b.cols; k >= 0; --k) {
    least = std::min(least, steps[k].start);
    gain += steps[k].start - least;
    zeros += steps[k].start;
  }
  density_ -= static_cast<double>(zeros) / static_cast<double>(b.rows * b.cols);
  in_order_ = gain <= tuning::kSortingColumns * b.rows;
  if (in_order_) {
    for (Index k = b.rows - 2; k >= 0; --k) {
      steps[k].start = std::min(steps[k].start, steps[k + 1].start);
    }
  } else {
    std::sort(steps, steps + b.rows, [](Step x, Step y) { return x.start < y.start; });
  }
  while (depth_ > 0 && steps[depth_ - 1].start == b.cols) {
    --depth_;
  }
}

}  // namespace rpm
