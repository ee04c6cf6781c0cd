// Part of a row over GF(3), as bits. It is also a Slice of blocks/sliced_elimination.hpp.
//
// A block of 8 vectors of entries becomes two vectors of bits: where the entry is 1, and where it
// is 2. They are the Marks of planes/marks.hpp.
#pragma once

#include "kernels/planes/marks.hpp"

namespace rpm {
namespace {

struct Trits {
  using Vector = Lanes<std::uint64_t>;
  static constexpr Index kCols = 8 * kVectorBytes;
  static constexpr Index kPlanes = 2;
  static constexpr std::uint64_t kLowBits = 0x0101010101010101;

  Vector plus, minus;

  static Index skew(Window /*x*/) { return 0; }

  // Vector t of the entries goes to bit t of each byte.
  static RPM_INLINE Trits read(Window row) {
    Trits x{};
    for (Index t = 0; t * kVectorBytes < row.cols; ++t) {
      Vector entries{};
      copy_up_to<kVectorBytes>(&entries, row.at<std::uint8_t>(0) + t * kVectorBytes,
                               row.cols - t * kVectorBytes);
      x.plus |= (entries & kLowBits) << t;
      x.minus |= (entries >> 1 & kLowBits) << t;
    }
    return x;
  }

  RPM_INLINE void write(Window row) const {
    for (Index t = 0; t * kVectorBytes < row.cols; ++t) {
      const Vector entries = (plus >> t & kLowBits) | (minus >> t & kLowBits) << 1;
      copy_up_to<kVectorBytes>(row.at<std::uint8_t>(0) + t * kVectorBytes, &entries,
                               row.cols - t * kVectorBytes);
    }
  }

  static Index bit_of(Index column) { return column % kVectorBytes * 8 + column / kVectorBytes; }
  static RPM_INLINE Trits unit(Index bit) { return {one_bit(bit), Vector{}}; }
  static Trits first_columns(Index count) {
    std::array<std::uint8_t, kVectorBytes> bytes;
    const auto whole = static_cast<std::uint8_t>((1 << count / kVectorBytes) - 1);
    bytes.fill(whole);
    std::fill_n(bytes.begin(), count % kVectorBytes, 2 * whole + 1);
    return {bits_as<Vector>(bytes), Vector{}};
  }

  RPM_INLINE Trits operator-() const { return {minus, plus}; }
  RPM_INLINE Trits operator+(const Trits& y) const {
    const auto sum = Marks<Vector, 2>{{plus, minus}} + Marks<Vector, 2>{{y.plus, y.minus}};
    return {sum.mark[0], sum.mark[1]};
  }
  [[nodiscard]] RPM_INLINE Trits times(const std::array<std::uint64_t, 2>& entry) const {
    const auto x = Marks<Vector, 2>{{plus, minus}} * Marks<std::uint64_t, 2>{{entry[0], entry[1]}};
    return {x.mark[0], x.mark[1]};
  }
  // The entries in the columns where `ones` is 1, and those in the others.
  [[nodiscard]] RPM_INLINE Trits within(const Trits& ones) const {
    return {plus & ones.plus, minus & ones.plus};
  }
  [[nodiscard]] RPM_INLINE Trits without(const Trits& ones) const {
    return {plus & ~ones.plus, minus & ~ones.plus};
  }

  [[nodiscard]] RPM_INLINE bool is_zero() const { return bits_of_any_lane(plus | minus) == 0; }
  [[nodiscard]] RPM_INLINE Index first_column() const {
    const Vector any = plus | minus;
    std::uint64_t bytes = bits_of_any_lane(any);
    for (const int shift : {32, 16, 8}) {
      bytes |= bytes >> shift;
    }
    const int t = __builtin_ctzll(bytes);
    Index w = 0;
    while ((any[w] >> t & kLowBits) == 0) {
      ++w;
    }
    return t * kVectorBytes + 8 * w + __builtin_ctzll(any[w] >> t & kLowBits) / 8;
  }

  // Four Russians. Every four terms give a table of their 81 combinations, of which half are the
  // opposites of the others and are left out.
  static constexpr Index kTables = 4;  // in use at once, within the level-1 cache
  static constexpr Index kPass = 4 * kTables;
  using Pick = std::uint64_t;  // 16 bits for each table

  // Four coefficients, with 2 read as -1, are the digits of a number v from -40 to 40. What is
  // subtracted for them is entry |v| of a table, with its halves exchanged unless v is negative. So
  // the pick is the number of the vector that is its `plus`, times 8, which an address can scale.
  //
  // Each byte of the code has the four bits of `plus`, and then those of `minus`.
  static RPM_INLINE Pick pick(std::uint32_t code) {
    const auto values = [](std::uint32_t bits) __attribute__((always_inline)) {
      constexpr auto kOnes = static_cast<std::uint32_t>(kLowBits);
      return (bits & kOnes) + 3 * (bits >> 1 & kOnes) + 9 * (bits >> 2 & kOnes) +
             27 * (bits >> 3 & kOnes);
    };
    // Each of four bytes holds v + 128.
    const std::uint32_t raised = 0x80808080 + values(code) - values(code >> 4);
    const std::uint32_t negative = ~raised >> 7 & 0x01010101;
    const std::uint32_t sizes = ((raised ^ negative * 0x7f) & 0x7f7f7f7f) + negative;
    const Pick bytes = 2 * sizes + (negative ^ 0x01010101);
    return (bytes & 0x00ff00ff) << 3 | (bytes & 0xff00ff00) << 27;  // of tables 0, 2, 1 and 3
  }

  static void subtract_combinations(Trits* sums, const Pick* picks, Index rows,
                                    const std::array<Trits, kPass>& terms) {
    Vector any{};
    for (const Trits& term : terms) {
      any |= term.plus | term.minus;
    }
    if (bits_of_any_lane(any) == 0) {
      return;
    }
    std::array<std::array<Trits, 41>, kTables> tables;
    for (Index t = 0; t < kTables; ++t) {
      auto& table = tables[t];
      table[0] = Trits{};
      for (Index q = 0, power = 1; q < 4; ++q, power *= 3) {
        const Trits term = table[power] = terms[4 * t + q];
        for (Index v = 1; v <= power / 2; ++v) {
          table[power + v] = term + table[v];
          table[power - v] = term + -table[v];
        }
      }
    }
    for (Index i = 0; i < rows; ++i) {
      Trits sum = sums[i];
      RPM_UNROLL
      for (Index t = 0; t < kTables; ++t) {
        std::uint16_t field;
        std::memcpy(&field, reinterpret_cast<const unsigned char*>(picks + i) + 2 * t, 2);
        const auto* const table =
            reinterpret_cast<const unsigned char*>(tables[t / 2 + t % 2 * 2].data());
        const Index pick = field;
        sum =
            sum + Trits{*reinterpret_cast<const Vector*>(table + pick * (kVectorBytes / 8)),
                        *reinterpret_cast<const Vector*>(table + (pick ^ 8) * (kVectorBytes / 8))};
      }
      sums[i] = sum;
    }
  }
};

}  // namespace
}  // namespace rpm
