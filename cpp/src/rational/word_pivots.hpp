// The default elimination of a tiny integer matrix, exactly, in machine words.
#pragma once

#include <optional>

#include "rpm/rational.hpp"

namespace rpm {

struct WordPivots {
  Pivots pivots;
  std::int64_t minor;  // the determinant on the pivots' rows and columns, in their order
};

// Nothing if the matrix is too large, has a denominator, or has a minor that overflows.
std::optional<WordPivots> pivots_in_words(const fmpq_mat_t a);

}  // namespace rpm
