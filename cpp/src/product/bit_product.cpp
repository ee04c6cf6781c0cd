#include "product/bit_product.hpp"

#include <array>
#include <type_traits>

#include "product/sliced_product.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

using std::uint64_t;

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
    sliced_submul(kernel, 1, nullptr, c, a, b);
  }
}

}  // namespace rpm
