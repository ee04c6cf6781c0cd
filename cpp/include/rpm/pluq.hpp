// The PLUQ elimination.
#pragma once

#include <flint/nmod_mat.h>

#include <vector>

#include "rpm/matrix.hpp"

namespace rpm {

// The pivot is the non-zero entry (i, j) of the remaining matrix with the least key.
enum class Search {
  kLexicographic,         // (i, j)
  kReverseLexicographic,  // (j, i)
  kProduct,               // (max(i, j), i, j); kTile follows its own recursion
  kRow,                   // (i, -j)
  kColumn,                // (j, -i)
};

// How the pivot's row or column reaches the diagonal.
enum class Move { kRotation, kTransposition };

// kAuto and kRightLooking take every strategy. The others need rotations: kSlab and kCrout with
// either lexicographic search; kLeftLooking, kTile and kTileOverLeftLooking with product search.
// Apart from the two tile recursions, the factors depend on the strategy alone.
enum class Algorithm {
  kAuto,
  kSlab,
  kTile,
  kCrout,
  kLeftLooking,
  kRightLooking,
  kTileOverLeftLooking,
};

struct Options {
  Search search = Search::kLexicographic;
  Move row_move = Move::kRotation;
  Move column_move = Move::kRotation;
  Algorithm algorithm = Algorithm::kAuto;
  // A recursion hands a block to its base case once it has at most this many rows (slab; columns
  // under reverse lexicographic search) or rows or columns (tile). 0 is the tuned value, which for
  // the tile recursion is the same over every field.
  Index threshold = 0;
};

inline bool is_default(const Options& options) {
  return options.search == Search::kLexicographic && options.row_move == Move::kRotation &&
         options.column_move == Move::kRotation && options.algorithm == Algorithm::kAuto &&
         options.threshold == 0;
}

// Entry (i, j) of L * U is entry (rows[i], cols[j]) of A. Pivot k is at (rows[k], cols[k]) in A.
// With the default options the pivots are the ones of the rank profile matrix.
struct Pivots {
  Index rank = 0;
  std::vector<Index> rows;
  std::vector<Index> cols;
};

// Overwrites `a` with its packed factors: L, unit lower trapezoidal, below the diagonal of the
// first `rank` columns; U on and above it in the first `rank` rows; zeros elsewhere. Options that
// are not offered are a std::invalid_argument.
Pivots pluq(Matrix& a, const Options& options = {});

// The same on FLINT matrices, windows included. `lu` has the shape and modulus of `a`, and may be
// `a`. A composite modulus is a std::invalid_argument. If the call throws, neither has changed.
Pivots pluq(nmod_mat_t lu, const nmod_mat_t a, const Options& options = {});

}  // namespace rpm
