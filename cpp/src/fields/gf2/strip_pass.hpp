// A few pivots over GF(2), and their effect on later rows that are kept in strips.
#pragma once

#include <array>

#include "kernels/kernel.hpp"
#include "storage/layout.hpp"

namespace rpm {

// Let V be the rows of U without their pivots, and N the part of V in the columns of those pivots.
// A later row x, whose entries in those columns are y, becomes
//
//   x + z V,  where z = y / (1 + N).
//
// That also leaves the multipliers z in place of y. It holds a Scratch.
class StripPass {
 public:
  static constexpr Index kMostPivots = 256;

  // For rows of that many words.
  StripPass(const BitKernel& kernel, Index words);

  [[nodiscard]] Index size() const { return size_; }
  void clear() { size_ = 0; }

  // Returns the row of V for a new pivot, to be filled.
  std::uint64_t* add(Index column);

  void apply(BitStrip* const* bands, Index count);

 private:
  // The moves that copy chosen columns of a band into picks, which have four bits to a strip.
  struct Picker {
    void choose(const Index* columns, Index count);

    std::array<StripMove, kMostPivots> moves;
    Index size = 0;
  };

  void prepare();
  void sweep(BitStrip* const* bands, Index count, const BitStrip* picks) const;

  const BitKernel& kernel_;
  Index words_;
  Index size_ = 0;
  ScratchWindow v_;  // in the order of finding
  std::array<Index, kMostPivots> columns_{};

  // What prepare() derives from those, with the pivots in the order of their columns.
  bool is_prepared_ = false;
  std::array<const std::uint64_t*, kMostPivots> rows_{};  // of V
  ScratchIndices depths_;                                 // of V, for StripKernel::multiply()
  Scratch inverse_;                                       // the tables of 1 / (1 + N)
  Picker y_;
  Picker z_;
};

}  // namespace rpm
