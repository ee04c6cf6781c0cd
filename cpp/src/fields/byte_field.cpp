#include "fields/byte_field.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/transpose.hpp"
#include "storage/zeros.hpp"

namespace rpm {
namespace {

double move_cost(Index bytes) { return 4 + 0.1 * static_cast<double>(bytes); }

// Calls body(size), with a compile-time size where copying it is then one instruction.
template <class Body>
void with_size(Index size, const Body& body) {
  switch (size) {
    case 1:
      return body(std::integral_constant<Index, 1>());
    case 2:
      return body(std::integral_constant<Index, 2>());
    case 4:
      return body(std::integral_constant<Index, 4>());
    case 8:
      return body(std::integral_constant<Index, 8>());
    default:
      return body(size);
  }
}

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

}  // namespace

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

void ByteField::gather_columns(Window to, Window from, const Index* order) const {
  if (to.empty()) {
    return;
  }
  const RowShuffle shuffle(order, to.cols, entry_bytes());
  parallel_ranges(to.rows, shuffle.cost(), [&](Index first, Index count) {
    shuffle.apply(to.row_range(first, count).split(entry_bytes()),
                  from.row_range(first, count).split(entry_bytes()));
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
