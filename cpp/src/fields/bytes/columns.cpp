// Rearranges the columns of a matrix whose entries are whole bytes.
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "fields/bytes/moves.hpp"
#include "fields/bytes/sizes.hpp"
#include "kernels/kernel.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

// The first place after `start` where the order does not go on to the next column.
Index end_of_run(const Index* order, Index start, Index count) {
  const Index shift = order[start] - start;
  Index end = start + 1;
  for (; end + 8 <= count && order[end] == end + shift; end += 8) {
    Index differs = 0;
    for (Index t = end; t < end + 8; ++t) {
      differs |= order[t] ^ (t + shift);
    }
    if (differs != 0) {
      break;
    }
  }
  while (end < count && order[end] == end + shift) {
    ++end;
  }
  return end;
}

// A rearrangement of one row, worked out once for all rows. An elimination's orders are scattered
// columns, then runs of neighbours. The first are copied one by one. A short run is copied in whole
// hops, whose overshoot the next run overwrites; a long run, and the end of the row, exactly.
class RowShuffle {
 public:
  RowShuffle(const Index* order, Index count, Index size)
      : order_(order),
        size_(size),
        hop_memory_(count * (size / kHop + 1) * Index{sizeof(Hop)}),
        run_memory_((count * size / kLongRun + kHop + 1) * Index{sizeof(Run)}) {
    const auto starts_run = [&](Index j) {
      return j + kShortRun <= count && order[j + kShortRun - 1] == order[j] + kShortRun - 1 &&
             end_of_run(order, j, j + kShortRun) == j + kShortRun;
    };
    for (; scattered_ < count && !starts_run(scattered_); ++scattered_) {
      last_ = std::max(last_, (order[scattered_] + 1) * size);
    }
    for (Index j = scattered_, end = 0; j < count; j = end) {
      end = end_of_run(order, j, count);
      const Run run{j * size, order[j] * size, (end - j) * size};
      last_ = std::max(last_, run.from + run.bytes);
      if (run.bytes >= kLongRun || end * size + kHop > count * size) {
        run_memory_.as<Run>()[runs_++] = run;
        continue;
      }
      for (Index done = 0; done < run.bytes; done += kHop) {
        hop_memory_.as<Hop>()[hops_++] = {run.to + done, run.from + done};
      }
    }
  }

  [[nodiscard]] double cost() const { return move_cost(2 * last_ + 6 * (scattered_ + hops_)); }

  // Both are windows of bytes.
  void apply(Window to, Window from) const {
    const Scratch memory(last_ + kHop);
    auto* spare = memory.as<unsigned char>();
    const Hop* hops = hop_memory_.as<Hop>();
    const Run* runs = run_memory_.as<Run>();
    for (Index i = 0; i < to.rows; ++i) {
      auto* row = to.at<unsigned char>(i);
      std::memcpy(spare, from.at<unsigned char>(i), last_);
      with_size(size_, [row, spare, order = order_, count = scattered_](auto size) {
#pragma GCC unroll 4
        for (Index j = 0; j < count; ++j) {
          std::memcpy(row + j * size, spare + order[j] * size, size);
        }
      });
#pragma GCC unroll 4
      for (Index t = 0, count = hops_; t < count; ++t) {
        std::memcpy(row + hops[t].to, spare + hops[t].from, kHop);
      }
      for (Index t = 0; t < runs_; ++t) {
        std::memcpy(row + runs[t].to, spare + runs[t].from, runs[t].bytes);
      }
    }
  }

 private:
  static constexpr Index kHop = 16;
  static constexpr Index kShortRun = 4;   // in entries
  static constexpr Index kLongRun = 192;  // in bytes
  struct Hop {
    Index to, from;
  };
  struct Run {
    Index to, from, bytes;
  };

  const Index* order_;
  Index size_;
  Scratch hop_memory_;
  Scratch run_memory_;
  Index scattered_ = 0;
  Index hops_ = 0;
  Index runs_ = 0;
  Index last_ = 0;  // the end of the bytes that are read
};

// The same for single bytes that stay near each other, as the pivots of a random matrix over a
// small field do. Each shuffle writes as many entries as come from one stretch of 16.
class NearShuffle {
 public:
  static constexpr Index kWidth = 16;

  NearShuffle(const Index* order, Index count)
      : most_(count / tuning::kFewestShuffledBytes), memory_(most_ * Index{sizeof(ByteShuffle)}) {
    for (Index j = 0; j < count; ++count_) {
      if (count_ == most_) {
        count_ = 0;
        return;
      }
      Index low = order[j];
      Index high = low;
      Index end = j + 1;
      for (; end < std::min(count, j + kWidth) &&
             std::max(high, order[end]) - std::min(low, order[end]) < kWidth;
           ++end) {
        low = std::min(low, order[end]);
        high = std::max(high, order[end]);
      }
      ByteShuffle& shuffle = memory_.as<ByteShuffle>()[count_] = {{}, j, low};
      for (; j < end; ++j) {
        shuffle.picks[j - shuffle.to] = static_cast<std::uint8_t>(order[j] - low);
      }
      last_ = std::max(last_, high + 1);
    }
  }

  [[nodiscard]] bool pays() const { return count_ > 0; }
  [[nodiscard]] double cost() const { return move_cost(2 * last_ + 6 * count_); }

  // Shuffles read and write past the last entry, so they run between two copies of the row.
  void apply(Window to, Window from) const {
    const Scratch before(last_ + kWidth);
    const Scratch after(to.cols + kWidth);
    const auto shuffle_bytes = current_kernel().routines->shuffle_bytes;
    for (Index i = 0; i < to.rows; ++i) {
      std::memcpy(before.as<void>(), from.at<unsigned char>(i), last_);
      shuffle_bytes(after.as<unsigned char>(), before.as<unsigned char>(),
                    memory_.as<ByteShuffle>(), count_);
      std::memcpy(to.at<unsigned char>(i), after.as<void>(), to.cols);
    }
  }

 private:
  Index most_;
  Scratch memory_;
  Index count_ = 0;
  Index last_ = 0;  // the end of the bytes that are read
};

// The same in place, for an order that leaves nearly every column where it is, as the pivots of a
// random matrix over a larger field do. The rest of a row is not touched.
class FewMoves {
 public:
  FewMoves(const Index* order, Index count, Index size)
      : order_(order), size_(size), most_(count / tuning::kColumnsPerLoneMove), moved_(most_ + 1) {
    for (Index j = 0; j < count && pays(); ++j) {
      moved_.data()[count_] = j;
      count_ += order[j] != j ? 1 : 0;
    }
  }

  [[nodiscard]] bool pays() const { return count_ <= most_; }
  [[nodiscard]] double cost() const { return move_cost(count_ * (2 * size_ + 64)); }

  void apply(Window to, Window /*from*/) const {
    const Scratch memory(count_ * size_);
    with_size(size_, [to, spare = memory.as<unsigned char>(), order = order_, moved = moved_.data(),
                      count = count_](auto size) {
      for (Index i = 0; i < to.rows; ++i) {
        auto* const row = to.at<unsigned char>(i);
        for (Index t = 0; t < count; ++t) {
          std::memcpy(spare + t * size, row + order[moved[t]] * size, size);
        }
        for (Index t = 0; t < count; ++t) {
          std::memcpy(row + moved[t] * size, spare + t * size, size);
        }
      }
    });
  }

 private:
  const Index* order_;
  Index size_;
  Index most_;
  ScratchIndices moved_;
  Index count_ = 0;
};

}  // namespace

void gather_byte_columns(Window to, Window from, const Index* order, Index size) {
  if (to.empty()) {
    return;
  }
  const auto apply = [&](const auto& shuffle) {
    parallel_ranges(to.rows, shuffle.cost(), [&](Index first, Index count) {
      shuffle.apply(to.row_range(first, count).split(size),
                    from.row_range(first, count).split(size));
    });
  };
  if (to.data == from.data && to.col == from.col) {
    if (const FewMoves few(order, to.cols, size); few.pays()) {
      return apply(few);
    }
  }
  const RowShuffle by_runs(order, to.cols, size);
  if (size == 1 && to.rows >= tuning::kFewestShuffledRows &&
      current_kernel().routines->shuffle_bytes != nullptr) {
    if (const NearShuffle near(order, to.cols); near.pays() && near.cost() < by_runs.cost()) {
      return apply(near);
    }
  }
  apply(by_runs);
}

}  // namespace rpm
