// A strip of 64 rows is transposed, 64 x 64 bits at a time, so that a column is one word.
#include "fields/bit_columns.hpp"

#include <array>

#include "fields/bits.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

// Squares side by side: word w of line i belongs to square w. They are transposed together, which
// takes vector operations but no shuffles.
constexpr Index kSquares = 8;
constexpr Index kChunkBits = 64 * kSquares;
using Chunk = std::array<std::array<std::uint64_t, kSquares>, 64>;

template <int kHalf>
void exchange(std::array<std::uint64_t, kSquares>& upper,
              std::array<std::uint64_t, kSquares>& lower) {
  constexpr std::uint64_t kMask = ~std::uint64_t{0} / ((std::uint64_t{1} << kHalf) + 1);
  for (Index w = 0; w < kSquares; ++w) {
    const std::uint64_t differ = (upper[w] >> kHalf ^ lower[w]) & kMask;
    upper[w] ^= differ << kHalf;
    lower[w] ^= differ;
  }
}

// Exchanges the off-diagonal quarters of every square of 2 * kHalf lines, then of their quarters.
template <int kHalf = 32>
void transpose_squares(Chunk& chunk) {
  for (Index top = 0; top < 64; top += 2 * kHalf) {
    for (Index i = top; i < top + kHalf; ++i) {
      exchange<kHalf>(chunk[i], chunk[i + kHalf]);
    }
  }
  if constexpr (kHalf > 1) {
    transpose_squares<kHalf / 2>(chunk);
  }
}

std::uint64_t& column_of(Chunk* chunks, Index j) {
  return chunks[j / kChunkBits][j & 63][j >> 6 & (kSquares - 1)];
}

// The columns of a block of at most 64 rows and kChunkBits columns.
void read_columns(Chunk& chunk, Block x) {
  if (x.rows < 64 || x.cols < kChunkBits) {
    chunk = {};
  }
  for (Index i = 0; i < x.rows; ++i) {
    copy_bits(chunk[i].data(), 0, bit_row(x, i), x.col, x.cols);
  }
  transpose_squares(chunk);
}

void write_columns(Block x, Chunk& chunk) {
  transpose_squares(chunk);
  for (Index i = 0; i < x.rows; ++i) {
    copy_bits(bit_row(x, i), x.col, chunk[i].data(), 0, x.cols);
  }
}

Block chunk_of(Block strip, Index j) {
  return strip.col_range(j, std::min(kChunkBits, strip.cols - j));
}

}  // namespace

void transpose_bits(Block to, Block from) {
  const Index chunks = to.empty() ? 0 : (from.cols + kChunkBits - 1) / kChunkBits;
  parallel_for(chunks, static_cast<double>(from.cols * (from.rows + 64)) / 8, [&](Index index) {
    const Index left = index * kChunkBits;
    Chunk chunk;
    for (Index top = 0; top < from.rows; top += 64) {
      const Block part = chunk_of(from.row_range(top, std::min<Index>(64, from.rows - top)), left);
      read_columns(chunk, part);
      for (Index j = 0; j < part.cols; ++j) {
        copy_bits(bit_row(to, left + j), to.col + top, &column_of(&chunk, j), 0, part.rows);
      }
      checkpoint(4e3);
    }
  });
}

void gather_bit_columns(Block to, Block from, const Index* order) {
  if (to.empty()) {
    return;
  }
  const double cost = static_cast<double>((from.cols + to.cols) * (to.rows + 64)) / 32;
  parallel_for(words_for(to.rows), cost, [&](Index index) {
    const Index height = std::min<Index>(64, to.rows - 64 * index);
    const Block source = from.row_range(64 * index, height);
    const Block target = to.row_range(64 * index, height);
    const Scratch memory((from.cols / kChunkBits + 1) * Index{sizeof(Chunk)});
    auto* columns = memory.as<Chunk>();
    for (Index j = 0; j < from.cols; j += kChunkBits) {
      read_columns(columns[j / kChunkBits], chunk_of(source, j));
    }
    Chunk chunk{};
    for (Index j = 0; j < to.cols; j += kChunkBits) {
      const Block part = chunk_of(target, j);
      for (Index t = 0; t < part.cols; ++t) {
        column_of(&chunk, t) = column_of(columns, order[j + t]);
      }
      write_columns(part, chunk);
    }
  });
}

}  // namespace rpm
