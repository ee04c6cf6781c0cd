#include "kernels/bit_product.hpp"

#include "fields/bits.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

using std::uint64_t;

constexpr Index kBlockBits = 64 * BitKernel::kWords;
constexpr Index kBandRows = 2048;  // their sums fill half of a level-2 cache
constexpr Index kLayerBits = 2048;

// One column: each entry is the parity of a row of a, masked by b.
void add_column(Block c, Block a, Block b) {
  for (Index k = 0; k < a.cols; k += 64) {
    const Index count = std::min<Index>(64, a.cols - k);
    uint64_t mask = 0;
    for (Index t = 0; t < count; ++t) {
      mask |= read_bits(bit_row(b, k + t), b.col, 1) << t;
    }
    for (Index i = 0; i < c.rows; ++i) {
      const uint64_t parity = __builtin_parityll(read_bits(bit_row(a, i), a.col + k, count) & mask);
      bit_row(c, i)[c.col >> 6] ^= parity << (c.col & 63);
    }
    checkpoint(4 * static_cast<double>(c.rows + count));
  }
}

// Adds the rows of b that a row of a selects. They are summed in whole words, where b has them.
void add_rows(Block c, Block a, Block b) {
  const Index skew = b.col & 63;
  const Index words = words_for(skew + b.cols);
  const double row_cost = static_cast<double>((a.cols + 2) * (words + 8)) / 8;
  parallel_ranges(c.rows, row_cost, [&](Index first, Index count) {
    const Scratch memory(words * 8);
    auto* __restrict sum = memory.as<uint64_t>();
    for (Index i = first; i < first + count; ++i) {
      std::fill_n(sum, words, 0);
      for (Index k = 0; k < a.cols; k += 64) {
        uint64_t bits = read_bits(bit_row(a, i), a.col + k, std::min<Index>(64, a.cols - k));
        for (; bits != 0; bits &= bits - 1) {
          const uint64_t* row = bit_row(b, k + __builtin_ctzll(bits)) + (b.col >> 6);
          for (Index w = 0; w < words; ++w) {
            sum[w] ^= row[w];
          }
        }
        checkpoint(8 * static_cast<double>(words));
      }
      xor_bits(bit_row(c, i), c.col, sum, skew, c.cols);
    }
  });
}

// At most kBandRows rows and kLayerBits of depth.
void add_band(const BitKernel& kernel, Block c, Block a, Block b) {
  const Index rows = (c.rows + BitKernel::kRowUnit - 1) / BitKernel::kRowUnit * BitKernel::kRowUnit;
  const Index depth = words_for(a.cols);
  const Scratch left(rows * depth * 8);
  for (Index i = 0; i < rows; ++i) {
    for (Index k = 0; k < a.cols; k += 64) {
      left.as<uint64_t>()[k / 64 * rows + i] =
          i < a.rows ? read_bits(bit_row(a, i), a.col + k, std::min<Index>(64, a.cols - k)) : 0;
    }
  }
  // Blocks meet at word boundaries of c, so that no two threads write one word.
  const Index skew = c.col & 63;
  const Index blocks = (skew + c.cols + kBlockBits - 1) / kBlockBits;
  parallel_for(blocks, static_cast<double>(blocks * (rows + 64) * depth * 12), [&](Index block) {
    const Index at = block == 0 ? skew : 0;
    const Index first = block * kBlockBits - skew + at;
    const Index count = std::min(kBlockBits - at, c.cols - first);
    const Scratch right(64 * depth * BitKernel::kWords * 8);
    const Scratch sums(rows * BitKernel::kWords * 8);
    std::fill_n(right.as<uint64_t>(), 64 * depth * BitKernel::kWords, 0);
    for (Index k = 0; k < b.rows; ++k) {
      copy_bits(right.as<uint64_t>() + k * BitKernel::kWords, at, bit_row(b, k), b.col + first,
                count);
    }
    kernel.multiply(sums.as<uint64_t>(), left.as<uint64_t>(), right.as<uint64_t>(), rows, depth);
    for (Index i = 0; i < c.rows; ++i) {
      xor_bits(bit_row(c, i), c.col + first, sums.as<uint64_t>() + i * BitKernel::kWords, at,
               count);
    }
  });
}

}  // namespace

void bit_addmul(const BitKernel& kernel, Block c, Block a, Block b) {
  constexpr Index kFewestRows = 16;  // below these, tables cost more than they save
  constexpr Index kShallowest = 8;
  if (c.empty() || a.cols == 0) {
    return;
  }
  if (c.cols == 1) {
    add_column(c, a, b);
  } else if (c.rows < kFewestRows || a.cols < kShallowest) {
    add_rows(c, a, b);
  } else {
    for (Index k = 0; k < a.cols; k += kLayerBits) {
      const Index depth = std::min(kLayerBits, a.cols - k);
      for (Index i = 0; i < c.rows; i += kBandRows) {
        const Index rows = std::min(kBandRows, c.rows - i);
        add_band(kernel, c.row_range(i, rows), a.sub(i, k, rows, depth), b.row_range(k, depth));
      }
    }
  }
}

}  // namespace rpm
