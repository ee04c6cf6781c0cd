// The interface over which every elimination is written.
#pragma once

#include <optional>

#include "fields/ring.hpp"

namespace rpm {

// A Ring that can invert.
class Field : public Ring {
 public:
  using Ring::Ring;

  // to <- 1 / entry, which is not zero.
  virtual void invert(Window to, Window entry) const = 0;

  // p if this is GF(p) with p < 2^64, else 0.
  [[nodiscard]] virtual std::uint64_t word_prime() const { return 0; }

  // Whole steps that a field may take over. Each eliminates some rows, by lexicographic search and
  // with nothing moved: a multiplier stays in the column of its pivot. It returns the rank, with
  // the position and the inverse of each pivot, or nothing if it declines.
  //
  // This one is offered every slab of the default elimination, from the whole matrix down.
  virtual std::optional<Index> eliminate_in_place(Window /*x*/, Index* /*pivot_rows*/,
                                                  Index* /*pivot_cols*/,
                                                  Window /*inverses*/) const {
    return std::nullopt;
  }
  // This one is offered the base cases of a caller who chose the schedule or its threshold, and
  // any other that would be left to Crout. It is for a field whose storage does not suit Crout's
  // work on single columns.
  virtual std::optional<Index> base_case_in_place(Window /*x*/, Index* /*pivot_rows*/,
                                                  Index* /*pivot_cols*/,
                                                  Window /*inverses*/) const {
    return std::nullopt;
  }
};

// Throws std::invalid_argument for a matrix that is default-constructed or moved from.
const Field& field_of(const Matrix& a);

}  // namespace rpm
