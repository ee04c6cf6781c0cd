#include "fields/gf2/strip_pass.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "fields/gf2/bit_columns.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

using std::uint64_t;

constexpr Index kMostPivots = StripPass::kMostPivots;
constexpr Index kUnit = StripKernel::kTabulatedWords;
static_assert(tuning::kStripSweepWords % kUnit == 0);
// From the tables of one word to those of the next. It is odd, so that they differ in cache set.
constexpr Index kStride = kMostPivots / 4 + 1;

// The picks that cover that many rows of a right factor.
Index depth_of(Index rows) { return (rows + 7) / 8 * 2; }

}  // namespace

StripPass::StripPass(const BitKernel& kernel, Index words)
    : kernel_(kernel),
      words_(words),
      v_(1, kMostPivots, 64 * (words + kUnit)),
      depths_(words),
      inverse_(kUnit * kStride * Index{sizeof(NibbleTables)}) {}

uint64_t* StripPass::add(Index column) {
  is_prepared_ = false;
  columns_[size_] = column;
  uint64_t* const row = bit_row(v_, size_++);
  std::fill_n(row + words_, kUnit, 0);
  return row;
}

void StripPass::Picker::choose(const Index* columns, Index count) {
  constexpr std::uint32_t kEachByte = 0x01010101;
  size = 0;
  for (Index t = 0; t < count; ++t) {
    if (t % 4 > 0 && columns[t] % 8 > 0 && columns[t] == columns[t - 1] + 1) {
      moves[size - 1].mask = 2 * moves[size - 1].mask | kEachByte;
    } else {
      moves[size++] = {columns[t] / 8, t / 4, static_cast<std::uint32_t>(columns[t] % 8), kEachByte,
                       static_cast<std::uint32_t>(t % 4)};
    }
  }
  if (const Index last = depth_of(count) - 1; moves[size - 1].to < last) {
    moves[size++] = {0, last, 0, 0, 0};
  }
}

// In the order of their columns the pivots make V a staircase, and N is still triangular. No pick
// selects the rows that pad a right factor, so any will do.
void StripPass::prepare() {
  std::array<Index, kMostPivots> places;
  std::iota(places.begin(), places.end(), 0);
  std::array<Index, kMostPivots> order = places;
  std::sort(order.begin(), order.begin() + size_,
            [&](Index s, Index t) { return columns_[s] < columns_[t]; });
  std::array<Index, kMostPivots> columns{};
  rows_.fill(bit_row(v_, 0));
  for (Index t = 0; t < size_; ++t) {
    columns[t] = columns_[order[t]];
    rows_[t] = bit_row(v_, order[t]);
  }
  y_.choose(columns.data(), size_);
  z_.choose(places.data(), size_);
  for (Index w = 0; w < words_; ++w) {
    Index used =
        std::lower_bound(columns.data(), columns.data() + size_, 64 * (w + 1)) - columns.data();
    while (used > 0 && bit_row(v_, order[used - 1])[w] == 0) {
      --used;
    }
    depths_.data()[w] = depth_of(used);
  }

  const Index left = columns[0];
  std::for_each(columns.begin(), columns.begin() + size_, [left](Index& j) { j -= left; });
  const ScratchWindow unsorted(1, size_, kMostPivots);
  gather_bit_columns(unsorted.col_range(0, size_), v_.sub(0, left, size_, columns[size_ - 1] + 1),
                     columns.data());
  const ScratchWindow n(1, size_, kMostPivots);
  const ScratchWindow inverse(1, size_, 64 * kUnit);
  std::memset(inverse.data, 0, size_ * inverse.stride);
  std::array<const uint64_t*, kMostPivots> rows;
  rows.fill(bit_row(inverse, 0));
  for (Index t = 0; t < size_; ++t) {
    std::memcpy(bit_row(n, t), bit_row(unsorted, order[t]), kMostPivots / 8);
    bit_row(inverse, t)[t >> 6] = uint64_t{1} << (t & 63);
    rows[t] = bit_row(inverse, t);
  }
  kernel_.substitute(inverse, {n, Part::kUpper, {}});
  kernel_.strips.tabulate(inverse_.as<NibbleTables>(), kStride, rows.data(), 0, depth_of(size_));
  is_prepared_ = true;
}

void StripPass::apply(BitStrip* const* bands, Index count) {
  if (size_ == 0 || count == 0) {
    return;
  }
  if (!is_prepared_) {
    prepare();
  }
  const StripKernel& kernel = kernel_.strips;
  const Index depth = depth_of(size_);
  std::array<Index, kMostPivots / 64> depths;
  for (Index w = 0; w < words_for(size_); ++w) {
    depths[w] = std::min(depth, depth_of(64 * (w + 1)));
  }
  const Scratch memory(count * depth * Index{sizeof(BitStrip)});
  parallel_for(count, 4 * tuning::kStripStepCost * static_cast<double>(count * depth),
               [&](Index b) {
                 BitStrip* const picks = memory.as<BitStrip>() + b * depth;
                 std::array<BitStrip, kMostPivots / 8> z{};
                 kernel.move_bits(picks, bands[b], y_.moves.data(), y_.size);
                 kernel.multiply(z.data(), picks, inverse_.as<NibbleTables>(), kStride,
                                 depths.data(), words_for(size_));
                 kernel.move_bits(picks, z.data(), z_.moves.data(), z_.size);
               });
  sweep(bands, count, memory.as<BitStrip>());
}

// Adds z V to each band, given the picks of its z.
void StripPass::sweep(BitStrip* const* bands, Index count, const BitStrip* picks) const {
  const Index most_words = count == 1 ? kUnit : tuning::kStripSweepWords;
  const Scratch memory(most_words * kStride * Index{sizeof(NibbleTables)});
  auto* const tables = memory.as<NibbleTables>();
  const Index* const depths = depths_.data();
  for (Index first = 0, words = 0; first < words_; first += words) {
    if (depths[first] == 0) {
      words = 1;
      continue;
    }
    words = std::min(most_words, words_ - first);
    for (Index w = 0; w < words; w += kUnit) {
      kernel_.strips.tabulate(
          tables + w * kStride, kStride, rows_.data(), first + w,
          *std::max_element(depths + first + w, depths + first + std::min(w + kUnit, words)));
    }
    const double steps = std::accumulate(depths + first, depths + first + words, 0.0);
    parallel_for(count, tuning::kStripStepCost * steps * static_cast<double>(count), [&](Index b) {
      kernel_.strips.multiply(bands[b] + 8 * first, picks + b * depth_of(size_), tables, kStride,
                              depths + first, words);
    });
  }
}

}  // namespace rpm
