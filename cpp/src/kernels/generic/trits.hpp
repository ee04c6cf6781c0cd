// The product over GF(3), bit-sliced, by the method of the Four Russians.
//
// A block of 8 vectors of entries becomes two vectors of bits: where the entry is 1, and where it
// is 2. Then a sum takes seven logical operations, and negating exchanges the two. Every four rows
// of b give a table of their 81 combinations, of which half are the opposites of the others.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

struct Trits {
  using Vector = Lanes<std::uint64_t>;
  static constexpr Index kCols = 8 * kVectorBytes;
  static constexpr std::uint64_t kLowBits = 0x0101010101010101;

  Vector plus, minus;

  RPM_INLINE Trits operator-() const { return {minus, plus}; }
  RPM_INLINE Trits operator+(const Trits& y) const {
    const Vector differ = (plus | y.minus) ^ (minus | y.plus);
    return {(minus | y.minus) ^ differ, (plus | y.plus) ^ differ};
  }

  // Vector t of the entries goes to bit t of each byte.
  static RPM_INLINE Trits of(const std::uint8_t* from, Index count) {
    Trits x{};
    for (Index t = 0; t * kVectorBytes < count; ++t) {
      Vector entries{};
      if (const Index rest = count - t * kVectorBytes; rest >= kVectorBytes) {
        std::memcpy(&entries, from + t * kVectorBytes, kVectorBytes);
      } else {
        std::memcpy(&entries, from + t * kVectorBytes, rest);
      }
      x.plus |= (entries & kLowBits) << t;
      x.minus |= (entries >> 1 & kLowBits) << t;
    }
    return x;
  }

  RPM_INLINE void write(std::uint8_t* to, Index count) const {
    for (Index t = 0; t * kVectorBytes < count; ++t) {
      const Vector entries = (plus >> t & kLowBits) | (minus >> t & kLowBits) << 1;
      if (const Index rest = count - t * kVectorBytes; rest >= kVectorBytes) {
        std::memcpy(to + t * kVectorBytes, &entries, kVectorBytes);
      } else {
        std::memcpy(to + t * kVectorBytes, &entries, rest);
      }
    }
  }
};

class TritProduct {
 public:
  static void run(Window c, Window a, Window b) {
    for (Index k = 0; k < a.cols; k += Plan::kDeepest) {
      const Index depth = std::min(Plan::kDeepest, a.cols - k);
      const Index bands = (c.rows + kBandRows - 1) / kBandRows;
      for (Index t = 0; t < bands; ++t) {
        const Index top = c.rows * t / bands;
        const Index rows = c.rows * (t + 1) / bands - top;
        subtract_band(c.row_range(top, rows), a.sub(top, k, rows, depth), b.row_range(k, depth));
      }
    }
  }

  static constexpr double kTermCost = tuning::kTritTableCost / (4 * Trits::kCols);

 private:
  static constexpr Index kBandRows = 1024;
  static constexpr Index kTables = 4;  // in use at once, within the level-1 cache
  static constexpr Index kPass = 4 * kTables;
  static constexpr Index kTableSize = 41;
  using Picks = std::array<std::uint8_t, kTables>;

  // Four entries, with 2 read as -1, are the digits of a number v from -40 to 40. What is
  // subtracted for them is entry |v| of a table, with its halves exchanged unless v is negative. So
  // the pick is the number of the vector that is its `plus`.
  static void pick(Picks* to, Index step, const std::uint8_t* row, Index count) {
    std::array<std::uint32_t, Plan::kDeepest / 4> words;
    std::array<std::uint8_t, Plan::kDeepest / 4> picks;
    const Index passes = (count + kPass - 1) / kPass;
    std::fill_n(&words[(passes - 1) * kTables], kTables, 0);
    std::memcpy(words.data(), row, count);
    for (Index t = 0; t < passes * kTables; ++t) {
      const std::uint32_t raised = words[t] + 0x01010101 - 3 * (words[t] >> 1 & 0x01010101);
      const int v = static_cast<int>(raised * 0x0103091b >> 24) - 40;
      picks[t] = static_cast<std::uint8_t>(v < 0 ? -2 * v : 2 * v + 1);
    }
    for (Index pass = 0; pass < passes; ++pass) {
      std::memcpy(to + pass * step, &picks[pass * kTables], kTables);
    }
  }

  static void subtract_band(Window c, Window a, Window b) {
    const Index passes = (a.cols + kPass - 1) / kPass;
    const Scratch picks(passes * c.rows * Index{sizeof(Picks)});
    parallel_rows(c.rows, 0.1 * static_cast<double>(a.cols) + 10, [&](Index i) {
      pick(picks.as<Picks>() + i, c.rows, a.at<std::uint8_t>(i), a.cols);
    });
    const Index blocks = (c.cols + Trits::kCols - 1) / Trits::kCols;
    const double cost = kTermCost * static_cast<double>(blocks * Trits::kCols * a.cols * c.rows);
    parallel_for(blocks, cost, [&](Index block) {
      const Index j = block * Trits::kCols;
      const Index width = std::min(Trits::kCols, c.cols - j);
      subtract_block(c.col_range(j, width), picks.as<Picks>(), b.col_range(j, width));
    });
  }

  static void subtract_block(Window c, const Picks* picks, Window b) {
    const Scratch memory((c.rows + kTables * kTableSize) * Index{sizeof(Trits)});
    auto* const tables = memory.as<Trits>();
    Trits* const sums = tables + kTables * kTableSize;
    for (Index i = 0; i < c.rows; ++i) {
      sums[i] = Trits::of(c.at<std::uint8_t>(i), c.cols);
    }
    for (Index first = 0; first < b.rows; first += kPass, picks += c.rows) {
      if (!fill_tables(tables, b.from(first, 0))) {
        continue;
      }
      for (Index i = 0; i < c.rows; ++i) {
        Trits sum = sums[i];
        RPM_UNROLL
        for (Index t = 0; t < kTables; ++t) {
          const auto* const table = reinterpret_cast<const Trits::Vector*>(tables + t * kTableSize);
          sum = sum + Trits{table[picks[i][t]], table[picks[i][t] ^ 1]};
        }
        sums[i] = sum;
      }
    }
    for (Index i = 0; i < c.rows; ++i) {
      sums[i].write(c.at<std::uint8_t>(i), c.cols);
    }
  }

  // From the first kPass rows of b. Returns false, with no tables, if they are all zero.
  static bool fill_tables(Trits* tables, Window b) {
    std::array<Trits, kPass> rows;
    Trits::Vector any{};
    for (Index k = 0; k < kPass; ++k) {
      rows[k] = k < b.rows ? Trits::of(b.at<std::uint8_t>(k), b.cols) : Trits{};
      any |= rows[k].plus | rows[k].minus;
    }
    using Words = std::array<std::uint64_t, kVectorBytes / 8>;
    if (bits_as<Words>(any) == Words{}) {
      return false;
    }
    for (Index t = 0; t < kTables; ++t) {
      Trits* const table = tables + t * kTableSize;
      table[0] = Trits{};
      for (Index q = 0, power = 1; q < 4; ++q, power *= 3) {
        const Trits row = table[power] = rows[4 * t + q];
        for (Index v = 1; v <= power / 2; ++v) {
          table[power + v] = row + table[v];
          table[power - v] = row + -table[v];
        }
      }
    }
    return true;
  }
};

inline void offer_trits(WordProducts& products) {
  static Record record;
  if (products.modulus.p != 3) {
    return;
  }
  Plan plan{products.modulus, "four_russians", "bit-sliced", &record, false, 2, Plan::kDeepest};
  plan.tile_rows = 1;
  plan.tile_cols = Trits::kCols;
  plan.group = 16;
  plan.word_bytes = plan.a_planes = 1;
  plan.term_cost = TritProduct::kTermCost;
  plan.pack_cost = 2 * tuning::kPackReadCost;
  plan.reduce_cost = 3 * tuning::kReduceVectorCost / kVectorBytes;
  plan.whole = TritProduct::run;
  products.plans.push_back(plan);
}

}  // namespace
}  // namespace rpm
