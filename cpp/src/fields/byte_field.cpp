#include "fields/byte_field.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "fields/zeros.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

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

// A rearrangement of one row, worked out once for all rows. The orders of an elimination are mostly
// runs of neighbouring columns. A short run is copied in whole hops, whose overshoot the next run
// overwrites; a long run, and the end of the row, exactly.
class RowShuffle {
 public:
  static constexpr Index kHop = 16;

  RowShuffle(const Index* order, Index count, Index size)
      : hop_memory_(count * (size / kHop + 1) * Index{sizeof(Hop)}),
        run_memory_((count * size / kLongRun + kHop + 1) * Index{sizeof(Run)}) {
    first_ = order[0] * size;
    for (Index j = 0, end = 0; j < count; j = end) {
      end = end_of_run(order, j, count);
      const Run run{j * size, order[j] * size, (end - j) * size};
      first_ = std::min(first_, run.from);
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

  [[nodiscard]] Index spare_bytes() const { return last_ + kHop; }
  [[nodiscard]] double cost() const { return move_cost(2 * (last_ - first_) + 6 * hops_); }

  void apply(unsigned char* to, const unsigned char* from, unsigned char* spare) const {
    std::memcpy(spare + first_, from + first_, last_ - first_);
    const Hop* hop = hop_memory_.as<Hop>();
    for (const Hop* end = hop + hops_; hop != end; ++hop) {
      std::memcpy(to + hop->to, spare + hop->from, kHop);
    }
    const Run* run = run_memory_.as<Run>();
    for (const Run* end = run + runs_; run != end; ++run) {
      std::memcpy(to + run->to, spare + run->from, run->bytes);
    }
  }

 private:
  static constexpr Index kLongRun = 128;
  struct Hop {
    Index to, from;
  };
  struct Run {
    Index to, from, bytes;
  };

  Scratch hop_memory_;
  Scratch run_memory_;
  Index hops_ = 0;
  Index runs_ = 0;
  Index first_ = 0;  // the bytes read are first_ to last_
  Index last_ = 0;
};

}  // namespace

void ByteField::copy(Block to, Block from) const {
  with_size(to.cols * entry_bytes(), [&](auto size) {
    parallel_rows(to.rows, move_cost(size),
                  [&](Index i) { std::memcpy(bytes(to, i), bytes(from, i), size); });
  });
}

void ByteField::clear(Block x) const {
  const Index size = x.cols * entry_bytes();
  parallel_rows(x.rows, move_cost(size), [&](Index i) { std::memset(bytes(x, i), 0, size); });
}

void ByteField::transpose(Block to, Block from) const {
  constexpr Index kBand = 32;
  with_size(entry_bytes(), [&](auto size) {
    const double cost = move_cost(std::min(kBand, to.rows) * to.cols * (size + 8));
    parallel_ranges((to.rows + kBand - 1) / kBand, cost, [&](Index first, Index count) {
      for (Index top = first * kBand; top < (first + count) * kBand; top += kBand) {
        const Index height = std::min(kBand, to.rows - top);
        for (Index j = 0; j < to.cols; ++j) {
          const unsigned char* source = bytes(from, j, top);
          unsigned char* target = bytes(to, top, j);
          for (Index i = 0; i < height; ++i) {
            std::memcpy(target + i * to.stride, source + i * size, size);
          }
        }
      }
    });
  });
}

void ByteField::gather_columns(Block to, Block from, const Index* order) const {
  if (to.empty()) {
    return;
  }
  const RowShuffle shuffle(order, to.cols, entry_bytes());
  parallel_ranges(to.rows, shuffle.cost(), [&](Index first, Index count) {
    const Scratch spare(shuffle.spare_bytes());
    for (Index i = first; i < first + count; ++i) {
      shuffle.apply(bytes(to, i), bytes(from, i), spare.as<unsigned char>());
    }
  });
}

Index ByteField::first_nonzero(Block row) const {
  return first_nonzero_byte(bytes(row, 0), row.cols * entry_bytes()) / entry_bytes();
}

void ByteField::set_one(Block entry) const {
  std::memset(bytes(entry, 0), 0, entry_bytes());
  *bytes(entry, 0) = 1;
}

}  // namespace rpm
