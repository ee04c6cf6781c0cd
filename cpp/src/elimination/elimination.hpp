// The eliminations, each written once over Field.
#pragma once

#include "fields/field.hpp"
#include "rpm/pluq.hpp"

namespace rpm {

// A window to overwrite with its packed factors, and where the rest of the answer goes. Every
// elimination returns the rank.
struct Problem {
  const Field& field;
  Window a;
  Index* rows;      // a.rows entries: row i of the result was row rows[i]
  Index* cols;      // likewise
  Window inverses;  // one row: entry k becomes the inverse of pivot k
};

// Lexicographic search with rotations: the slab recursion over the Crout base case. With no
// threshold, the field chooses it, and may take over any slab.
Index slab(const Problem& problem, Index threshold = 0);
// The same with no threshold, where the window is a whole Matrix, whose padding it may use.
Index slab_of_matrix(const Problem& problem);
// The same elimination as a part of another, with and without recursion: it reports no progress.
Index quiet_slab(const Problem& problem);
Index crout(const Problem& problem);
// Reverse lexicographic search with rotations: slab() on the transpose.
Index transposed_slab(const Problem& problem, Index threshold = 0);
// Either of those searches, with transpositions of the lines that it goes through in order.
Index slab_with_transpositions(const Problem& problem, Search search);

// Product search with rotations.
Index slab_in_product_order(const Problem& problem);
using BaseCase = Index (*)(const Problem&);
Index tile(const Problem& problem, Index threshold, BaseCase base_case);
Index left_looking(const Problem& problem);

// Any search with any moves.
Index right_looking(const Problem& problem, const Options& options);

}  // namespace rpm
