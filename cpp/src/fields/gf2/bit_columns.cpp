// A strip of 64 rows is transposed, 64 x 64 bits at a time, so that a column is one word.
#include "fields/gf2/bit_columns.hpp"

#include <cstring>

#include "kernels/kernel.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"

namespace rpm {
namespace {

constexpr Index kChunkBits = 64 * BitSquares::kCount;
constexpr Index kChunkBytes = kChunkBits / 8;

// A strip is cut into chunks along the words of its matrix, so that whole chunks move unshifted.
// Position t of the strip is column t - skew of the window.
class Chunks {
 public:
  explicit Chunks(Window x) : x_(x), skew_(x.col & 63) {}

  [[nodiscard]] Index skew() const { return skew_; }
  [[nodiscard]] Index count() const { return (skew_ + x_.cols + kChunkBits - 1) / kChunkBits; }
  // The positions of chunk k that are in the window.
  [[nodiscard]] Index begin(Index k) const { return std::max(k * kChunkBits, skew_); }
  [[nodiscard]] Index end(Index k) const { return std::min((k + 1) * kChunkBits, skew_ + x_.cols); }

  // Reads the columns of chunk k, of at most 64 rows from `top` on.
  void read(BitSquares& to, Index top, Index k) const {
    const Index rows = std::min<Index>(64, x_.rows - top);
    const Index bytes = 8 * words_for(end(k) - k * kChunkBits);
    if (rows == 64 && bytes == kChunkBytes) {
      return transpose_(&to, kChunkBytes, words(top, k), x_.stride);
    }
    to = {};
    for (Index i = 0; i < rows; ++i) {
      std::memcpy(to.lines[i].data(), words(top + i, k), bytes);
    }
    transpose_(&to, kChunkBytes, &to, kChunkBytes);
  }

  void write(BitSquares& from, Index top, Index k) const {
    const Index rows = std::min<Index>(64, x_.rows - top);
    const Index at = begin(k) - k * kChunkBits;
    const Index bits = end(k) - begin(k);
    if (rows == 64 && bits == kChunkBits) {
      return transpose_(words(top, k), x_.stride, &from, kChunkBytes);
    }
    transpose_(&from, kChunkBytes, &from, kChunkBytes);
    for (Index i = 0; i < rows; ++i) {
      copy_bits(words(top + i, k), at, from.lines[i].data(), at, bits);
    }
  }

  // Starts to fetch chunk k of row i, or of the last row if there are fewer.
  void prefetch(Index i, Index k) const {
    __builtin_prefetch(words(std::min(i, x_.rows - 1), k), 0, 2);
  }

 private:
  [[nodiscard]] std::uint64_t* words(Index i, Index k) const {
    return bit_row(x_, i) + (x_.col >> 6) + k * BitSquares::kCount;
  }

  Window x_;
  Index skew_;
  decltype(BitKernel::transpose) transpose_ = current_kernel().routines->bits.transpose;
};

// Where position t of a transposed strip is, in words from its start.
Index place_of(Index t) {
  return (t & -kChunkBits) + (t & 63) * BitSquares::kCount + (t >> 6 & (BitSquares::kCount - 1));
}

}  // namespace

void transpose_bits(Window to, Window from) {
  const Chunks source(from);
  const double cost = static_cast<double>(from.cols * (from.rows + 64)) / 8;
  parallel_for(to.empty() ? 0 : source.count(), cost, [&](Index k) {
    BitSquares squares;
    for (Index top = 0; top < from.rows; top += 64) {
      source.read(squares, top, k);
      for (Index t = source.begin(k); t < source.end(k); ++t) {
        copy_bits(bit_row(to, t - source.skew()), to.col + top,
                  &squares.lines[t & 63][t % kChunkBits >> 6], 0,
                  std::min<Index>(64, from.rows - top));
      }
      checkpoint(4e3);
    }
  });
}

void gather_bit_columns(Window to, Window from, const Index* order) {
  if (to.empty()) {
    return;
  }
  const Chunks source(from);
  const Chunks target(to);
  // For each word of the transposed target, the word of the transposed source to put there.
  const ScratchIndices places(target.count() * kChunkBits);
  std::fill_n(places.data(), kChunkBits, 0);
  std::fill_n(places.data() + (target.count() - 1) * kChunkBits, kChunkBits, 0);
  for (Index j = 0; j < to.cols; ++j) {
    places.data()[place_of(target.skew() + j)] = place_of(source.skew() + order[j]);
  }
  const double cost = static_cast<double>((from.cols + to.cols) * (to.rows + 64)) / 64;
  parallel_for(words_for(to.rows), cost, [&](Index strip) {
    const Scratch columns(source.count() * Index{sizeof(BitSquares)});
    for (Index k = 0; k < source.count(); ++k) {
      source.read(columns.as<BitSquares>()[k], 64 * strip, k);
    }
    const Index* place = places.data();
    Index next_row = 64 * strip + 64;
    Index next_chunk = 0;
    for (Index k = 0; k < target.count(); ++k) {
      BitSquares squares;
      const std::uint64_t* const words = columns.as<std::uint64_t>();
      for (Index i = 0; i < 64; ++i) {
        source.prefetch(next_row, next_chunk);
        if (++next_chunk == source.count()) {
          next_chunk = 0;
          ++next_row;
        }
        for (std::uint64_t& word : squares.lines[i]) {
          word = words[*place++];
        }
      }
      target.write(squares, 64 * strip, k);
    }
  });
}

}  // namespace rpm
