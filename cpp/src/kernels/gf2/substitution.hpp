// BitKernel::substitute. Solved rows go into tables of Four Russians as soon as they are known.
#pragma once

#include "kernels/gf2/bit_slice.hpp"

namespace rpm {
namespace {

class BitSubstitution {
 public:
  static void run(Window b, const Triangle& t) {
    const Index groups = (b.rows + 31) / 32;
    const Scratch codes(b.rows * groups * Index{sizeof(Code)});
    for (Index i = 0; i < b.rows; ++i) {
      read_codes(codes.as<Code>() + i * groups, t, i, b.rows);
    }
    const Scratch memory(8 * groups * Index{sizeof(Table)});
    auto* const tables = memory.as<Table>();
    for (Index k = 0; k < 8 * groups; ++k) {
      tables[k][0] = BitSlice{};
    }
    const Index skew = BitSlice::skew(b);
    for (Index j = -skew; j < b.cols; j += BitSlice::kCols) {
      const Window part = b.col_range(j, std::min(BitSlice::kCols, b.cols - j));
      const BitSlice inside =
          BitSlice::first_columns(part.cols).without(BitSlice::first_columns(-j));
      (t.is_upper() ? solve<true> : solve<false>)(part, inside, codes.as<Code>(), tables);
      checkpoint(static_cast<double>(b.rows * (b.rows + 64)) / 16);
    }
  }

 private:
  using Code = std::uint32_t;
  using Table = std::array<BitSlice, 16>;

  // Row i of the triangle, without its diagonal, in the groups that are not all zero.
  static RPM_INLINE void read_codes(Code* to, const Triangle& t, Index i, Index size) {
    const Index end = t.is_upper() ? size : i + 1;
    for (Index k = t.is_upper() ? i & -32 : 0; k < end; k += 32) {
      to[k / 32] = read_bits(bit_row(t.window, i), t.window.col + k, std::min<Index>(32, end - k));
    }
    to[i / 32] &= t.is_upper() ? ~Code{1} << i % 32 : (Code{1} << i % 32) - 1;
  }

  template <bool kUpper>
  static void solve(Window b, const BitSlice& inside, const Code* codes, Table* tables) {
    const Index groups = (b.rows + 31) / 32;
    for (Index step = 0; step < b.rows; ++step) {
      const Index i = kUpper ? b.rows - 1 - step : step;
      BitSlice row = BitSlice::read(b.row(i));
      __builtin_prefetch(b.row(std::clamp<Index>(kUpper ? i - 4 : i + 4, 0, b.rows - 1)).data +
                         b.col / 8 + 63);
      for (Index g = kUpper ? i / 32 : 0; g < (kUpper ? groups : i / 32 + 1); ++g) {
        const Code code = codes[i * groups + g];
        BitSlice sum{};
        RPM_UNROLL
        for (Index k = 0; k < 8; ++k) {
          const auto* table = reinterpret_cast<const unsigned char*>(tables + 8 * g + k);
          sum = sum + *reinterpret_cast<const BitSlice*>(table + offset_of<sizeof row>(code, k));
        }
        row = row + sum;
      }
      row.write(b.row(i));
      row = row.within(inside);
      // The sums of this row and those of its four that came before it.
      Table& table = tables[i / 4];
      const Index bit = Index{1} << i % 4;
      const Index end = kUpper ? Index{1} << std::min<Index>(4, b.rows - i / 4 * 4) : bit;
      for (Index known = 0; known < end; known += kUpper ? 2 * bit : 1) {
        table[known + bit] = table[known] + row;
      }
    }
  }
};

}  // namespace
}  // namespace rpm
