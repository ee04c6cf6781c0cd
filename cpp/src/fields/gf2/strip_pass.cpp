#include "fields/gf2/strip_pass.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "fields/gf2/bit_columns.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

using std::uint64_t;

constexpr Index kMostPivots = StripPass::kMostPivots;
constexpr Index kUnit = StripPlan::kTabulatedWords;
static_assert(tuning::kStripSweepWords % kUnit == 0 && kMostPivots <= 64 * kUnit);

}  // namespace

StripPass::StripPass(const BitKernel& kernel, const StripPlan& plan, Index words)
    : kernel_(kernel),
      plan_(plan),
      stride_(plan.depth_of(kMostPivots) + 1),  // odd, so that words differ in cache set
      words_(words),
      v_(1, kMostPivots, 64 * (words + kUnit)),
      depths_(words),
      head_tables_(kUnit * stride_ * plan.table_bytes) {}

uint64_t* StripPass::add(Index column) {
  is_prepared_ = false;
  columns_[size_] = column;
  uint64_t* const row = bit_row(v_, size_++);
  std::fill_n(row + words_, kUnit, 0);
  return row;
}

void StripPass::Picker::choose(const StripPlan& plan, const Index* columns, Index count) {
  constexpr std::uint32_t kEachByte = 0x01010101;
  Index pick = -1;
  size = 0;
  for (Index t = 0; t < count; ++t) {
    const auto place = static_cast<std::uint32_t>(t & (plan.pick_bits - 1));
    pick += place == 0 ? 1 : 0;
    if (place > 0 && columns[t] % 8 > 0 && columns[t] == columns[t - 1] + 1) {
      moves[size - 1].mask = 2 * moves[size - 1].mask | kEachByte;
    } else {
      moves[size++] = {columns[t] / 8, pick, static_cast<std::uint32_t>(columns[t] % 8), kEachByte,
                       place};
    }
  }
  if (pick + 1 < plan.depth_of(count)) {
    moves[size++] = {0, pick + 1, 0, 0, 0};
  }
}

// In the order of their columns the pivots make V a staircase, and N is still triangular. No pick
// selects the rows that pad a right factor, so any will do.
void StripPass::prepare() {
  Order order;
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.begin() + size_,
            [&](Index s, Index t) { return columns_[s] < columns_[t]; });
  Order columns{};
  rows_.fill(bit_row(v_, 0));
  for (Index t = 0; t < size_; ++t) {
    columns[t] = columns_[order[t]];
    rows_[t] = bit_row(v_, order[t]);
  }
  for (Index w = 0, started = 0; w < words_; ++w) {
    while (started < size_ && columns[started] < 64 * (w + 1)) {
      ++started;
    }
    Index used = started;
    while (used > 0 && rows_[used - 1][w] == 0) {
      --used;
    }
    depths_.data()[w] = plan_.depth_of(used);
  }
  y_.choose(plan_, columns.data(), size_);
  prepare_head(order, columns);
  is_prepared_ = true;
}

void StripPass::prepare_head(const Order& order, Order columns) {
  head_start_ = columns[0] / 64;
  const Index span = columns[size_ - 1] / 64 + 1 - head_start_;
  std::for_each(columns.begin(), columns.begin() + size_, [&](Index& j) { j -= 64 * head_start_; });
  const ScratchWindow unsorted(1, size_, kMostPivots);
  gather_bit_columns(unsorted.col_range(0, size_), v_.sub(0, 64 * head_start_, size_, 64 * span),
                     columns.data());
  has_head_ = span <= kUnit;
  head_words_ = has_head_ ? span : words_for(size_);
  const ScratchWindow n(1, size_, kMostPivots);
  const ScratchWindow head(1, size_, 64 * kUnit);
  std::array<const uint64_t*, kMostPivots> rows;
  rows.fill(bit_row(head, 0));
  for (Index t = 0; t < size_; ++t) {
    std::memcpy(bit_row(n, t), bit_row(unsorted, order[t]), kMostPivots / 8);
    rows[t] = bit_row(head, t);
    if (has_head_) {
      std::copy_n(rows_[t] + head_start_, kUnit, bit_row(head, t));
    } else {
      std::fill_n(bit_row(head, t), kUnit, 0);
      bit_row(head, t)[t >> 6] = uint64_t{1} << (t & 63);
    }
  }
  kernel_.substitute(head, {n, Part::kUpper, {}});
  plan_.tabulate(head_tables_.as<void>(), stride_, rows.data(), 0, plan_.depth_of(size_));
  // Dividing by 1 + N adds to each row of V only later ones, so the staircase stays.
  for (Index w = 0; w < head_words_; ++w) {
    head_depths_[w] = has_head_ ? std::exchange(depths_.data()[head_start_ + w], 0)
                                : plan_.depth_of(std::min(size_, 64 * (w + 1)));
  }
  if (!has_head_) {
    std::iota(columns.begin(), columns.end(), 0);
    z_.choose(plan_, columns.data(), size_);
  }
}

void StripPass::apply(BitStrip* const* bands, Index count) {
  if (size_ == 0 || count == 0) {
    return;
  }
  if (!is_prepared_) {
    prepare();
  }
  const Index depth = plan_.depth_of(size_);
  const Scratch memory(count * depth * Index{sizeof(BitStrip)});
  parallel_for(count, static_cast<double>(count) * cost_of(head_words_ * depth), [&](Index b) {
    BitStrip* const picks = memory.as<BitStrip>() + b * depth;
    const auto pick = [&](const Picker& picker, const BitStrip* from) {
      kernel_.strips.move_bits(picks, from, picker.moves.data(), picker.size);
    };
    const auto add_head = [&](BitStrip* to) {
      plan_.multiply(to, picks, head_tables_.as<void>(), stride_, head_depths_.data(), head_words_);
    };
    pick(y_, bands[b]);
    if (has_head_) {
      add_head(bands[b] + 8 * head_start_);
      pick(y_, bands[b]);
    } else {
      std::array<BitStrip, kMostPivots / 8> z{};
      add_head(z.data());
      pick(z_, z.data());
    }
  });
  sweep(bands, count, memory.as<BitStrip>());
}

// Adds z V to each band, given the picks of its z.
void StripPass::sweep(BitStrip* const* bands, Index count, const BitStrip* picks) const {
  const Index most_words = count == 1 ? kUnit : tuning::kStripSweepWords;
  const Index word_bytes = stride_ * plan_.table_bytes;
  const Scratch memory(most_words * word_bytes);
  auto* const tables = memory.as<unsigned char>();
  const Index* const depths = depths_.data();
  for (Index first = 0, words = 0; first < words_; first += words) {
    if (depths[first] == 0) {
      words = 1;
      continue;
    }
    words = std::min(most_words, words_ - first);
    for (Index w = 0; w < words; w += kUnit) {
      plan_.tabulate(
          tables + w * word_bytes, stride_, rows_.data(), first + w,
          *std::max_element(depths + first + w, depths + first + std::min(w + kUnit, words)));
    }
    const Index steps = std::accumulate(depths + first, depths + first + words, Index{0});
    parallel_for(count, static_cast<double>(count) * cost_of(steps), [&](Index b) {
      plan_.multiply(bands[b] + 8 * first, picks + b * plan_.depth_of(size_), tables, stride_,
                     depths + first, words);
    });
  }
}

double StripPass::cost_of(Index steps) const {
  return static_cast<double>(steps * plan_.pick_bits * 64 * BitStrip::kRows) * plan_.term_cost;
}

}  // namespace rpm
