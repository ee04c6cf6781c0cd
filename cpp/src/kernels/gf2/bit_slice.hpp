// 512 entries of a row over GF(2), as a Slice of blocks/sliced_elimination.hpp.
#pragma once

#include "kernels/gf2/four_russians.hpp"

namespace rpm {
namespace {

struct BitSlice {
  using Vector = Lanes<std::uint64_t>;
  using Words = std::array<std::uint64_t, 8>;
  using Pick = std::uint32_t;
  static constexpr Index kCols = 512;
  static constexpr Index kPlanes = 1;
  static constexpr Index kVectors = sizeof(Words) / kVectorBytes;

  Vector vectors[kVectors];

  template <class Part>
  static RPM_INLINE BitSlice of_vectors(const Part& part) {
    BitSlice x;
    RPM_UNROLL
    for (Index v = 0; v < kVectors; ++v) {
      x.vectors[v] = part(v);
    }
    return x;
  }

  // Slices start at a word of the matrix: this many columns before the window.
  static Index skew(Window x) { return x.col & 63; }

  static RPM_INLINE BitSlice read(Window row) {
    BitSlice x{};
    copy_up_to<sizeof x>(&x, row.data + row.col / 8, 8 * words_for(row.cols));
    return x;
  }
  RPM_INLINE void write(Window row) const {
    copy_up_to<sizeof(BitSlice)>(row.data + row.col / 8, this, 8 * words_for(row.cols));
  }

  static Index bit_of(Index column) { return column; }
  static RPM_INLINE BitSlice unit(Index bit) {
    return of_vectors([bit](Index v) { return one_bit(bit - v * 8 * kVectorBytes); });
  }
  static BitSlice first_columns(Index count) {
    Words words{};
    for (Index w = 0; 64 * w < count; ++w) {
      words[w] = low_bits(std::min<Index>(64, count - 64 * w));
    }
    return bits_as<BitSlice>(words);
  }

  RPM_INLINE BitSlice operator-() const { return *this; }
  RPM_INLINE BitSlice operator+(const BitSlice& y) const {
    return of_vectors([&](Index v) { return vectors[v] ^ y.vectors[v]; });
  }
  [[nodiscard]] RPM_INLINE BitSlice times(const std::array<std::uint64_t, 1>& entry) const {
    return of_vectors([&](Index v) { return vectors[v] & entry[0]; });
  }
  // The entries in the columns where `ones` is 1, and those in the others.
  [[nodiscard]] RPM_INLINE BitSlice within(const BitSlice& ones) const {
    return of_vectors([&](Index v) { return vectors[v] & ones.vectors[v]; });
  }
  [[nodiscard]] RPM_INLINE BitSlice without(const BitSlice& ones) const {
    return of_vectors([&](Index v) { return vectors[v] & ~ones.vectors[v]; });
  }

  [[nodiscard]] RPM_INLINE bool is_zero() const {
    std::uint64_t any = 0;
    for (const Vector& vector : vectors) {
      any |= bits_of_any_lane(vector);
    }
    return any == 0;
  }
  [[nodiscard]] RPM_INLINE Index first_column() const {
    const auto words = bits_as<Words>(*this);
    Index w = 0;
    while (words[w] == 0) {
      ++w;
    }
    return 64 * w + __builtin_ctzll(words[w]);
  }

  static Pick pick(std::uint32_t code) { return code; }
  static void subtract_combinations(BitSlice* sums, const Pick* picks, Index rows,
                                    const std::array<BitSlice, 32>& terms) {
    BitSlice any{};
    for (const BitSlice& term : terms) {
      any = any + term.without(any);
    }
    if (!any.is_zero()) {
      add_combinations<8>(reinterpret_cast<std::uint64_t*>(sums), true,
                          reinterpret_cast<const std::uint64_t*>(terms.data()), rows,
                          [picks](Index i) { return picks[i]; });
    }
  }
};

}  // namespace
}  // namespace rpm
