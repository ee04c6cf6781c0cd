// Linear systems on the pivot minor of an elimination that chose its pivots.
#pragma once

#include "sparse/markowitz.hpp"

namespace rpm {

// Equation k is the row of pivot k, and unknown k is its column.
class MinorSolver {
 public:
  MinorSolver(FreeFactors factors, Meter& meter);

  [[nodiscard]] const Pivots& pivots() const { return factors_.pivots; }

  // The x with minor * x = b. It gives up rather than let the meter pass `limit`.
  std::optional<SparseMatrix> solve(const SparseMatrix& b, Meter& meter, const Steering& steering,
                                    double limit) const;

  // The same in place, modulo an odd prime below 2^32, for contiguous rows of `width` residues.
  void solve_words(std::uint32_t* x, Index width) const;
  [[nodiscard]] double words_cost(Index width) const;

 private:
  std::optional<SparseMatrix> solve_sparsely(const SparseMatrix& b, Meter& meter,
                                             double limit) const;
  [[nodiscard]] SparseMatrix solve_by_words(const SparseMatrix& b) const;
  void solve_tail(Matrix& x) const;
  [[nodiscard]] double tail_cost(Index width) const;

  // Its triangles are cut down to the minor, with a row for each equation and a column for each
  // unknown. The rows of the dense steps are empty in the upper one.
  FreeFactors factors_;
};

}  // namespace rpm
