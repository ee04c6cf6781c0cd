// The elimination of a block over GF(2) or GF(3), by the method of the Four Russians.
//
// Rows are cut into slices of bits. A pivot u in column c, of value d, acts on a later row x as
//
//   x -= x[c] * w,  where w = (u - e) / d and e is the unit vector of column c,
//
// which also leaves the multiplier x[c] / d in column c. A *pass* collects a few pivots and applies
// each to the earlier w too. Its whole effect on x is then one combination of the w, whose
// coefficients are entries of x as it was, so that tables of combinations serve all later rows.
//
// A Slice has kCols columns in kPlanes planes of bits. Plane q marks the entries equal to q + 1.
// See gf2/bit_slice.hpp and gf3/trits.hpp for its members.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

template <class Slice>
class SlicedElimination {
 public:
  // An EliminateInPlace.
  static Index run(Window x, Index* pivot_rows, Index* pivot_cols) {
    const Index skew = Slice::skew(x);
    SlicedElimination self(x.sub(0, -skew, x.rows, x.cols + skew), skew);
    Index rank = 0;
    for (Index i = 0; i < x.rows && rank < x.cols;) {
      self.start_pass();
      for (; i < x.rows && rank < x.cols && self.count_ < kPass; ++i) {
        self.reduce(i);
        if (const Index j = self.first_free_entry(i); j >= 0) {
          self.add_pivot(i, j);
          pivot_rows[rank] = i;
          pivot_cols[rank++] = j - skew;
        }
      }
      self.reduce_from(i);
    }
    self.write_back();
    return rank;
  }

 private:
  static constexpr Index kPlanes = Slice::kPlanes;
  static constexpr Index kWords = Slice::kCols / 64;  // of one plane
  static constexpr Index kPass = 32 / kPlanes;
  static constexpr Index kChunk = 64;  // rows whose coefficients are read together
  using Word = std::uint64_t;
  using Entry = std::array<Word, kPlanes>;  // all ones in the plane that marks it
  using Pick = typename Slice::Pick;

  // Where a column is: its block, and its bit in a plane.
  struct Place {
    Index block, bit;
  };
  // Bits of one word of a row that are neighbours in the code of its coefficients too.
  struct Run {
    const Word* word;  // of the first row
    Word mask;
    Index from, to;
  };

  SlicedElimination(Window x, Index skew)
      : x_(x),
        blocks_((x.cols + Slice::kCols - 1) / Slice::kCols),
        stride_(x.rows | 1),
        memory_(blocks_ * (stride_ + kPass + 1) * Index{sizeof(Slice)}),
        picks_((x.rows + kChunk) * Index{sizeof(Pick)}),
        slices_(memory_.as<Slice>()),
        steps_(slices_ + blocks_ * stride_),
        free_(steps_ + blocks_ * kPass) {
    for (Index i = 0; i < x.rows; ++i) {
      for (Index b = 0; b < blocks_; ++b) {
        at(i, b) = Slice::read(piece(i, b));
      }
    }
    for (Index b = 0; b < blocks_; ++b) {
      free_[b] = Slice::first_columns(piece(0, b).cols);
    }
    free_[0] = free_[0].without(Slice::first_columns(skew));
  }

  void write_back() const {
    for (Index i = 0; i < x_.rows; ++i) {
      for (Index b = 0; b < blocks_; ++b) {
        at(i, b).write(piece(i, b));
      }
    }
  }

  [[nodiscard]] RPM_INLINE Window piece(Index i, Index b) const {
    return x_.sub(i, b * Slice::kCols, 1, std::min(Slice::kCols, x_.cols - b * Slice::kCols));
  }
  [[nodiscard]] RPM_INLINE Slice& at(Index i, Index b) const { return slices_[b * stride_ + i]; }
  static RPM_INLINE Word* word_of(Slice& slice, Index plane, Index bit) {
    return reinterpret_cast<Word*>(&slice) + plane * kWords + (bit >> 6);
  }
  static RPM_INLINE Entry entry_of(Slice& slice, Index bit) {
    Entry entry;
    RPM_UNROLL
    for (Index q = 0; q < kPlanes; ++q) {
      entry[q] = -(*word_of(slice, q, bit) >> (bit & 63) & 1);
    }
    return entry;
  }

  void start_pass() {
    count_ = 0;
    first_block_ = blocks_;
    while (open_block_ < blocks_ && free_[open_block_].is_zero()) {
      ++open_block_;
    }
    std::fill(steps_ + open_block_ * kPass, steps_ + blocks_ * kPass, Slice{});
  }

  // Applies the pivots of this pass to one row.
  void reduce(Index i) const {
    const Index count = count_;
    std::array<Entry, kPass> coefficients;
    for (Index t = 0; t < count; ++t) {
      coefficients[t] = entry_of(at(i, places_[t].block), places_[t].bit);
    }
    for (Index b = first_block_; b < blocks_; ++b) {
      const Slice* const steps = steps_ + b * kPass;
      Slice sum = at(i, b);
      for (Index t = 0; t < count; ++t) {
        sum = sum + -steps[t].times(coefficients[t]);
      }
      at(i, b) = sum;
    }
  }

  // The first column with no pivot where the row is not zero, or -1.
  [[nodiscard]] Index first_free_entry(Index i) const {
    for (Index b = open_block_; b < blocks_; ++b) {
      if (const Slice rest = at(i, b).within(free_[b]); !rest.is_zero()) {
        return b * Slice::kCols + rest.first_column();
      }
    }
    return -1;
  }

  void add_pivot(Index i, Index j) {
    const Index count = count_++;
    const auto [block, bit] = places_[count] = {j / Slice::kCols, Slice::bit_of(j % Slice::kCols)};
    first_block_ = std::min(first_block_, block);
    std::array<Entry, kPass> coefficients;
    for (Index t = 0; t < count; ++t) {
      coefficients[t] = entry_of(steps_[block * kPass + t], bit);
    }
    const Entry pivot = entry_of(at(i, block), bit);  // in these fields, its own inverse
    const Slice unit = Slice::unit(bit);
    for (Index b = block; b < blocks_; ++b) {
      const Slice u = at(i, b).within(free_[b]);
      const Slice w = (b == block ? u + -unit : u).times(pivot);
      Slice* const steps = steps_ + b * kPass;
      for (Index t = 0; t < count; ++t) {
        steps[t] = steps[t] + -w.times(coefficients[t]);
      }
      steps[count] = w;
    }
    free_[block] = free_[block].without(unit);
  }

  // Applies the pivots of this pass to all rows from `top` on.
  void reduce_from(Index top) const {
    const Index rows = x_.rows - top;
    if (rows < tuning::kFewestRowsForTables) {
      for (Index i = top; i < x_.rows; ++i) {
        reduce(i);
      }
      return;
    }
    std::array<Index, kPass> order{};  // of the pivots, by their places
    for (Index t = 0; t < count_; ++t) {
      Index k = t;
      for (; k > 0 && position(order[k - 1]) > position(t); --k) {
        order[k] = order[k - 1];
      }
      order[k] = t;
    }
    read_picks(top, order);
    for (Index b = first_block_; b < blocks_; ++b) {
      std::array<Slice, kPass> steps;
      for (Index t = 0; t < kPass; ++t) {
        steps[t] = steps_[b * kPass + (t < count_ ? order[t] : t)];
      }
      Slice::subtract_combinations(&at(top, b), picks_.as<Pick>(), rows, steps);
      checkpoint(4 * static_cast<double>(rows));
    }
  }

  [[nodiscard]] RPM_INLINE Index position(Index t) const {
    return places_[t].block * Slice::kCols + places_[t].bit;
  }

  // The code of a row has four bits from each plane in turn, for every four pivots.
  void read_picks(Index top, const std::array<Index, kPass>& order) const {
    std::array<Run, kPlanes * kPass> runs;
    Run* end = runs.data();
    for (Index q = 0; q < kPlanes; ++q) {
      for (Index t = 0; t < count_; ++t) {
        const auto [block, bit] = places_[order[t]];
        const Run run{word_of(at(top, block), q, bit), 1, bit & 63,
                      (t / 4 * kPlanes + q) * 4 + t % 4};
        if (t > 0 && end[-1].word == run.word && run.from - end[-1].from == run.to - end[-1].to) {
          end[-1].mask |= Word{1} << (run.to - end[-1].to);
        } else {
          *end++ = run;
        }
      }
    }
    for (Index first = 0; top + first < x_.rows; first += kChunk) {
      const Index rows = std::min(kChunk, x_.rows - top - first);
      alignas(64) std::array<Word, kChunk> words{};
      alignas(64) std::array<Word, kChunk> codes{};
      for (const Run* run = runs.data(); run != end; ++run) {
        const auto [word, mask, from, to] = *run;
        if (run == runs.data() || word != run[-1].word) {
          RPM_PRAGMA(GCC unroll 4)
          for (Index i = 0; i < rows; ++i) {
            words[i] = word[(first + i) * kPlanes * kWords];
          }
        }
        for (Index i = 0; i < kChunk; ++i) {
          codes[i] |= (words[i] >> from & mask) << to;
        }
      }
      Pick* const picks = picks_.as<Pick>() + first;
      for (Index i = 0; i < kChunk; ++i) {
        picks[i] = Slice::pick(static_cast<std::uint32_t>(codes[i]));
      }
    }
  }

  Window x_;
  Index blocks_;
  Index stride_;  // from one block to the next; odd, so that blocks fall in different cache sets
  Scratch memory_;
  Scratch picks_;
  Slice* slices_;
  Slice* steps_;           // the w of this pass, kPass for each block
  Slice* free_;            // 1 in the columns with no pivot
  Index open_block_ = 0;   // those before it have no free column
  Index first_block_ = 0;  // in those before it, every w is zero
  Index count_ = 0;
  std::array<Place, kPass> places_;
};

}  // namespace
}  // namespace rpm
