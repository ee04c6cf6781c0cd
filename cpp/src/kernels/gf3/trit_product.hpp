// The product over GF(3), bit-sliced, by the method of the Four Russians.
#pragma once

#include "kernels/gf3/trits.hpp"

namespace rpm {
namespace {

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
  static constexpr Index kTables = Trits::kTables;
  static constexpr Index kPass = Trits::kPass;
  using Picks = Trits::Pick;

  static void pick(Picks* to, Index step, const std::uint8_t* row, Index count) {
    std::array<std::uint32_t, Plan::kDeepest / 4> words;
    std::array<std::uint8_t, Plan::kDeepest / 4> picks;
    const Index passes = (count + kPass - 1) / kPass;
    std::fill_n(&words[(passes - 1) * kTables], kTables, 0);
    std::memcpy(words.data(), row, count);
    for (Index t = 0; t < passes * kTables; ++t) {
      const std::uint32_t raised = words[t] + 0x01010101 - 3 * (words[t] >> 1 & 0x01010101);
      picks[t] = Trits::pick_of(static_cast<int>(raised * 0x0103091b >> 24) - 40);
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
    const Scratch memory(c.rows * Index{sizeof(Trits)});
    auto* const sums = memory.as<Trits>();
    for (Index i = 0; i < c.rows; ++i) {
      sums[i] = Trits::read(c.row(i));
    }
    for (Index first = 0; first < b.rows; first += kPass, picks += c.rows) {
      std::array<Trits, kPass> terms;
      for (Index k = 0; k < kPass; ++k) {
        terms[k] = first + k < b.rows ? Trits::read(b.row(first + k)) : Trits{};
      }
      Trits::subtract_combinations(sums, picks, c.rows, terms);
    }
    for (Index i = 0; i < c.rows; ++i) {
      sums[i].write(c.row(i));
    }
  }
};

inline void offer_trits(WordProducts& products) {
  static Record record;
  if (products.modulus.p != 3) {
    return;
  }
  Plan plan{products.modulus, "four_russians", "bit-sliced", &record, false, 2, Plan::kDeepest};
  plan.tile_rows = 1;
  plan.tile_cols = plan.col_unit = Trits::kCols;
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
