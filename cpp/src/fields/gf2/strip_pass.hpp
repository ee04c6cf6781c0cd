// A few pivots over GF(2), and their effect on later rows that are kept in strips.
#pragma once

#include <array>

#include "kernels/plans/bit_kernel.hpp"
#include "storage/layout.hpp"

namespace rpm {

// Let V be the rows of U without their pivots, and N the part of V in the columns of those pivots.
// A later row x, whose entries in those columns are y, becomes
//
//   x + z V,  where z = y / (1 + N).
//
// That also leaves the multipliers z in place of y. If the pivots are all in a few words, the
// *head*, these go first and take y V / (1 + N), so that z is computed only once. It holds a
// Scratch.
class StripPass {
 public:
  static constexpr Index kMostPivots = 256;

  // For rows of that many words.
  StripPass(const BitKernel& kernel, const StripPlan& plan, Index words);

  [[nodiscard]] Index size() const { return size_; }
  void clear() { size_ = 0; }

  // Returns the row of V for a new pivot, to be filled.
  std::uint64_t* add(Index column);

  void apply(BitStrip* const* bands, Index count);

 private:
  // The moves that copy chosen columns of a band into picks.
  struct Picker {
    void choose(const StripPlan& plan, const Index* columns, Index count);

    std::array<StripMove, kMostPivots> moves;
    Index size = 0;
  };

  using Order = std::array<Index, kMostPivots>;

  void prepare();
  void prepare_head(const Order& order, Order columns);
  void sweep(BitStrip* const* bands, Index count, const BitStrip* picks) const;
  // The nanoseconds of that many picks, each times one word.
  [[nodiscard]] double cost_of(Index steps) const;

  const BitKernel& kernel_;
  const StripPlan& plan_;
  Index stride_;  // from the tables of one word to those of the next
  Index words_;
  Index size_ = 0;
  ScratchWindow v_;  // in the order of finding
  std::array<Index, kMostPivots> columns_{};

  // What prepare() derives from those, with the pivots in the order of their columns.
  bool is_prepared_ = false;
  std::array<const std::uint64_t*, kMostPivots> rows_{};  // of V
  ScratchIndices depths_;                                 // of V beyond the head
  // If there is no head, z is found in strips of its own, by the tables of 1 / (1 + N).
  bool has_head_ = false;
  Index head_start_ = 0;
  Index head_words_ = 0;
  std::array<Index, StripPlan::kTabulatedWords> head_depths_{};
  Scratch head_tables_;
  Picker y_;
  Picker z_;
};

}  // namespace rpm
