#include "product/bit_product.hpp"

#include <array>
#include <type_traits>

#include "product/choice.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/prefetch.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

using std::uint64_t;

constexpr Index kBlockBits = 64 * BitPlan::kMostWords;

// One column: each entry is the parity of a row of a, masked by b.
void add_column(Window c, Window a, Window b) {
  for (Index k = 0; k < a.cols; k += 64) {
    const Index count = std::min<Index>(64, a.cols - k);
    uint64_t mask = 0;
    for (Index t = 0; t < count; ++t) {
      mask |= read_bits(bit_row(b, k + t), b.col, 1) << t;
    }
    for (Index i = 0; i < c.rows && mask != 0; ++i) {
      const uint64_t parity = __builtin_parityll(read_bits(bit_row(a, i), a.col + k, count) & mask);
      bit_row(c, i)[c.col >> 6] ^= parity << (c.col & 63);
    }
    checkpoint(4 * static_cast<double>(c.rows + count));
  }
}

// Adds the rows of b that one row of a selects. They are summed in whole words, where b has them,
// a few words at a time so that the sums stay in registers.
void add_to_row(Window c, Window a, Window b) {
  constexpr Index kAtOnce = 16;
  constexpr Index kPieceWords = 256;
  const Index skew = b.col & 63;
  const Index words = words_for(skew + b.cols);
  for (Index k = 0; k < a.cols; k += 64) {
    std::array<const uint64_t*, 64> rows;
    Index count = 0;
    uint64_t bits = read_bits(bit_row(a, 0), a.col + k, std::min<Index>(64, a.cols - k));
    for (; bits != 0; bits &= bits - 1) {
      rows[count++] = bit_row(b, k + __builtin_ctzll(bits)) + (b.col >> 6);
    }
    for (Index first = 0; first < words && count > 0; first += kPieceWords) {
      std::array<uint64_t, kPieceWords> sums;
      const Index end = std::min(first + kPieceWords, words);
      Index w = first;
      const auto sum_words = [&](auto width) {
        for (; w + width <= end; w += width) {
          std::array<uint64_t, width> sum{};
          for (Index t = 0; t < count; ++t) {
            for (Index v = 0; v < width; ++v) {
              sum[v] ^= rows[t][w + v];
            }
          }
          std::copy(sum.begin(), sum.end(), &sums[w - first]);
        }
      };
      sum_words(std::integral_constant<Index, kAtOnce>());
      sum_words(std::integral_constant<Index, 4>());
      sum_words(std::integral_constant<Index, 1>());
      const Index at = first == 0 ? skew : 0;
      const Index j = 64 * first + at - skew;
      xor_bits(bit_row(c, 0), c.col + j, sums.data(), at,
               std::min(64 * kPieceWords - at, c.cols - j));
    }
    if (a.cols > 64) {
      checkpoint(8 * static_cast<double>(words));
    }
  }
}

// Starts to fetch `count` bits, from column j on, of a row some way below row i.
inline void prefetch_below(Window x, Index i, Index j, Index count) {
  constexpr Index kRowsAhead = 8;
  prefetch(x.row(std::min(i + kRowsAhead, x.rows - 1)).data + (x.col + j) / 8, (count + 7) / 8);
}

// Word w of row i goes to to[w * rows + i]. The rows that a lacks are zero.
void pack_left(uint64_t* to, Index rows, Window a) {
  constexpr Index kLine = 8;  // rows whose words fill a cache line
  const Index depth = words_for(a.cols);
  const Scratch memory(kLine * depth * 8);
  auto* const lines = memory.as<uint64_t>();
  for (Index top = 0; top < rows; top += kLine) {
    for (Index i = 0; i < kLine; ++i) {
      if (top + i < a.rows) {
        prefetch_below(a, top + i, 0, a.cols);
        lines[(i + 1) * depth - 1] = 0;
        copy_bits(lines + i * depth, 0, bit_row(a, top + i), a.col, a.cols);
      } else {
        std::fill_n(lines + i * depth, depth, 0);
      }
    }
    for (Index w = 0; w < depth; ++w) {
      for (Index i = 0; i < kLine; ++i) {
        to[w * rows + top + i] = lines[i * depth + w];
      }
    }
  }
}

// At most tuning::kBitBandRows rows and tuning::kBitLayerDepth of depth.
void add_band(const BitPlan& plan, Window c, Window a, Window b) {
  const Index rows = (c.rows + BitPlan::kRowUnit - 1) / BitPlan::kRowUnit * BitPlan::kRowUnit;
  const Index depth = words_for(a.cols);
  const Scratch left(rows * depth * 8);
  pack_left(left.as<uint64_t>(), rows, a);
  // Blocks meet at word boundaries of c, so that no two threads write one word.
  const Index skew = c.col & 63;
  const Index blocks = (skew + c.cols + kBlockBits - 1) / kBlockBits;
  parallel_for(
      blocks,
      static_cast<double>(blocks * (rows + 64) * depth * 64 * kBlockBits) * bit_term_cost(plan),
      [&](Index block) {
        const Index at = block == 0 ? skew : 0;
        const Index first = block * kBlockBits - skew + at;
        const Index count = std::min(kBlockBits - at, c.cols - first);
        const Index words = (words_for(at + count) + BitPlan::kWordUnit - 1) & -BitPlan::kWordUnit;
        const Scratch right(64 * depth * words * 8);
        const Scratch sums(rows * words * 8);
        const Index filled = count == 64 * words ? b.rows * words : 0;
        std::fill(right.as<uint64_t>() + filled, right.as<uint64_t>() + 64 * depth * words, 0);
        for (Index k = 0; k < b.rows; ++k) {
          prefetch_below(b, k, first, count);
          copy_bits(right.as<uint64_t>() + k * words, at, bit_row(b, k), b.col + first, count);
        }
        plan.multiply(sums.as<uint64_t>(), left.as<uint64_t>(), right.as<uint64_t>(), rows, depth,
                      words);
        for (Index i = 0; i < c.rows; ++i) {
          prefetch_below(c, i, first, count);
          xor_bits(bit_row(c, i), c.col + first, sums.as<uint64_t>() + i * words, at, count);
        }
      });
}

}  // namespace

void bit_addmul(const Kernel& kernel, Window c, Window a, Window b) {
  if (c.empty() || a.cols == 0) {
    return;
  }
  if (c.cols == 1) {
    add_column(c, a, b);
  } else if (c.rows < tuning::kBitFewestRows || a.cols < tuning::kBitShallowest) {
    const double cost = static_cast<double>((a.cols + 2) * (words_for(b.cols) + 8)) / 8;
    parallel_rows(c.rows, cost, [&](Index i) { add_to_row(c.row(i), a.row(i), b); });
  } else {
    const double terms = static_cast<double>(c.rows) * static_cast<double>(a.cols * c.cols);
    const BitPlan& plan = best_bit_plan(kernel, terms);
    for (Index k = 0; k < a.cols; k += tuning::kBitLayerDepth) {
      const Index depth = std::min(tuning::kBitLayerDepth, a.cols - k);
      for (Index i = 0; i < c.rows; i += tuning::kBitBandRows) {
        const Index rows = std::min(tuning::kBitBandRows, c.rows - i);
        add_band(plan, c.row_range(i, rows), a.sub(i, k, rows, depth), b.row_range(k, depth));
      }
    }
  }
}

}  // namespace rpm
