#include "fields/gf2/small_block.hpp"

#include "fields/gf2/bit_columns.hpp"
#include "storage/bits.hpp"
#include "storage/layout.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

// Most often every row of a wide block has its pivot in the first few words. The rest is then a
// triangular solve. Returns whether that was so; if not, x is unchanged.
bool eliminate_by_panel(const BitKernel& kernel, Window x, Index width, Index* pivot_rows,
                        Index* pivot_cols) {
  const ScratchWindow panel(1, x.rows, width);
  for (Index i = 0; i < x.rows; ++i) {
    copy_bits(bit_row(panel, i), 0, bit_row(x, i), x.col, width);
  }
  if (kernel.eliminate_few(panel, pivot_rows, pivot_cols) < x.rows) {
    return false;
  }
  const ScratchWindow l(1, x.rows, x.rows);
  gather_bit_columns(l, panel, pivot_cols);
  kernel.substitute(x.from(0, width), {l, Part::kLower, {}});
  for (Index i = 0; i < x.rows; ++i) {
    copy_bits(bit_row(x, i), x.col, bit_row(panel, i), 0, width);
  }
  return true;
}

}  // namespace

Index eliminate_small_block(const BitKernel& kernel, Window x, Index* pivot_rows,
                            Index* pivot_cols) {
  const Index width = 64 * (words_for(x.rows) + tuning::kBitPanelSpareWords);
  if (tuning::repays_bit_panel(x.rows, x.cols, width) &&
      eliminate_by_panel(kernel, x, width, pivot_rows, pivot_cols)) {
    return x.rows;
  }
  return (tuning::has_few_bits(x.rows, x.cols) ? kernel.eliminate_few : kernel.eliminate_bits)(
      x, pivot_rows, pivot_cols);
}

}  // namespace rpm
