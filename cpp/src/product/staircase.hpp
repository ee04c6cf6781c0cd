// The zeros at the start of the rows of a right factor.
#pragma once

#include "runtime/scratch.hpp"
#include "storage/window.hpp"

namespace rpm {

// A row of U is zero left of its pivot, which with a random rank profile is half of a product. With
// the rows of b sorted by their first non-zero column, each panel of columns needs only its first
// few rows:
//
//   [ x x x x x x ]
//   [ . . x x x x ]
//   [ . . . . . x ]
class Staircase {
 public:
  // A row of b, and a column before which it is zero.
  struct Step {
    Index start, row;
  };

  Staircase(Window b, Index entry_bytes);

  // How many rows count; the others are zero.
  [[nodiscard]] Index depth() const { return depth_; }
  // Whether they are rows 0, 1, ... of b.
  [[nodiscard]] bool in_order() const { return in_order_; }
  // The one in place k. Starts never decrease.
  [[nodiscard]] const Step& operator[](Index k) const { return steps_.as<Step>()[k]; }
  // The share of b that lies right of the starts.
  [[nodiscard]] double density() const { return density_; }

 private:
  Scratch steps_;
  Index depth_ = 0;
  bool in_order_ = true;
  double density_ = 1;
};

}  // namespace rpm
