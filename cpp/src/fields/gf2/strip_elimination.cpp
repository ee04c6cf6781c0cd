// A right-looking elimination, whose waiting rows are kept in strips (see BitStrip). In that form
// they are both the left factor and the result of each product, so that nothing is packed.
//
// One band at a time comes back from its strips, and is eliminated as rows. Its pivots join a pass,
// which is applied to the next band alone until it has enough of them to repay a sweep over all.
#include "fields/gf2/strip_elimination.hpp"

#include <algorithm>

#include "fields/gf2/small_block.hpp"
#include "fields/gf2/strip_pass.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/zeros.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

using std::uint64_t;

constexpr Index kBand = BitStrip::kRows;

// Rows of the matrix are taken whole, and their bits outside the window are columns that get no
// pivot. So the strips of each band can lie in the rows of the next. Only the first band is short,
// and it needs no strips.
class StripElimination {
 public:
  StripElimination(const BitKernel& kernel, const StripPlan& plan, Window x)
      : kernel_(kernel),
        x_(x),
        words_(words_for(x.col + x.cols)),
        count_((x.rows + kBand - 1) / kBand),
        last_(x.stride * Index{sizeof(BitStrip)}),
        bands_(count_ * Index{sizeof(void*)}),
        free_(8 * words_),
        pass_(kernel, plan, words_) {
    auto* const free = free_.as<uint64_t>();
    std::fill_n(free, words_, 0);
    combine_bits(free, x.col, free, x.col, x.cols, [](auto, auto) { return ~uint64_t{0}; });
  }

  Index run(Index* pivot_rows, Index* pivot_cols) {
    auto** const bands = bands_.as<BitStrip*>();
    for (Index b = count_ - 1; b > 0; --b) {
      bands[b] =
          b + 1 < count_ ? reinterpret_cast<BitStrip*>(rows_of(b + 1).data) : last_.as<BitStrip>();
      kernel_.strips.from_rows(bands[b], rows_of(b).data, x_.stride);
      checkpoint(static_cast<double>(kBand * words_));
    }
    Index rank = 0;
    for (Index b = 0; b < count_; ++b) {
      if (b > 0) {
        pass_.apply(bands + b, 1);
        kernel_.strips.to_rows(rows_of(b).data, x_.stride, bands[b]);
      }
      const Index gained = eliminate_band(b, pivot_rows + rank, pivot_cols + rank);
      rank += gained;
      if (pass_.size() + kBand > StripPass::kMostPivots ||
          (gained == 0 && pass_.size() >= tuning::kFewestSweptPivots)) {
        pass_.apply(bands + b + 1, count_ - b - 1);
        pass_.clear();
      }
    }
    return rank;
  }

 private:
  [[nodiscard]] Index top_of(Index b) const {
    return std::max<Index>(x_.rows - (count_ - b) * kBand, 0);
  }
  [[nodiscard]] Window rows_of(Index b) const {
    return x_.row_range(top_of(b), top_of(b + 1) - top_of(b));
  }

  // Eliminates the columns that are still free. Meanwhile the others are put aside.
  Index eliminate_band(Index b, Index* pivot_rows, Index* pivot_cols) {
    auto* const free = free_.as<uint64_t>();
    const Index open = std::find_if(free, free + words_, [](uint64_t x) { return x != 0; }) - free;
    const Window rows =
        rows_of(b).sub(0, 64 * open - x_.col, rows_of(b).rows, 64 * (words_ - open));
    const ScratchIndices mixed(words_);
    Index count = 0;
    for (Index w = open; w < words_; ++w) {
      mixed.data()[count] = w;
      count += ~free[w] != 0 ? 1 : 0;
    }
    const ScratchWindow aside(64, rows.rows, count);
    bool is_zero = true;
    for (Index i = 0; i < rows.rows; ++i) {
      uint64_t* const row = bit_row(rows, i);
      uint64_t* const saved = bit_row(aside, i);
      for (Index t = 0; t < count; ++t) {
        const Index w = mixed.data()[t];
        row[w] ^= saved[t] = row[w] & ~free[w];
      }
      const Index bytes = 8 * (words_ - open);
      is_zero = is_zero &&
                first_nonzero_byte(reinterpret_cast<unsigned char*>(row + open), bytes) == bytes;
    }
    checkpoint(static_cast<double>(kBand * words_));
    const Index rank = is_zero ? 0 : eliminate_small_block(kernel_, rows, pivot_rows, pivot_cols);
    for (Index t = 0; t < rank; ++t) {
      const Index j = 64 * open + pivot_cols[t];
      free[j >> 6] ^= uint64_t{1} << (j & 63);
      const uint64_t* const row = bit_row(rows, pivot_rows[t]);
      uint64_t* const v = pass_.add(j);
      std::fill_n(v, open, 0);
      for (Index w = open, end = words_; w < end; ++w) {
        v[w] = row[w] & free[w];
      }
      pivot_rows[t] += top_of(b);
      pivot_cols[t] = j - x_.col;
    }
    for (Index i = 0; i < rows.rows; ++i) {
      for (Index t = 0; t < count; ++t) {
        bit_row(rows, i)[mixed.data()[t]] |= bit_row(aside, i)[t];
      }
    }
    return rank;
  }

  const BitKernel& kernel_;
  Window x_;
  Index words_;   // up to the end of the window
  Index count_;   // of bands
  Scratch last_;  // the strips of the last band
  Scratch bands_;
  Scratch free_;  // 1 in the columns with no pivot
  StripPass pass_;
};

}  // namespace

bool can_use_strips(Window x) {
  const bool is_aligned = reinterpret_cast<std::uintptr_t>(x.data) % 64 == 0 && x.stride % 64 == 0;
  return is_aligned && 4 * x.stride <= x.cols;
}

Index eliminate_in_strips(const BitKernel& kernel, const StripPlan& plan, Window x,
                          Index* pivot_rows, Index* pivot_cols) {
  return StripElimination(kernel, plan, x).run(pivot_rows, pivot_cols);
}

}  // namespace rpm
