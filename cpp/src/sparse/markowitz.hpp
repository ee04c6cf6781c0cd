// The elimination that chooses each pivot for sparsity, and ends in the dense one.
#pragma once

#include <memory>

#include "rational/integers.hpp"
#include "rpm/sparse.hpp"
#include "sparse/steering.hpp"

namespace rpm {

// A = L * U, where U has ones on the pivots. The rows of these matrices are in no order of columns.
struct FreeFactors {
  Pivots pivots;          // those alone: first the sparse steps, then the dense ones
  SparseMatrix lower;     // row k is the rest of the column of pivot k, by the rows of A
  SparseMatrix upper;     // row k is the rest of its row, over the pivot, by the columns of A
  SparseMatrix inverses;  // entry k is the inverse of pivot k
  Matrix tail;            // the packed factors of what the sparse steps left

  [[nodiscard]] Index steps() const { return upper.rows(); }
  [[nodiscard]] Index dense_steps() const { return pivots.rank - steps(); }
};

inline bool is_mostly_dense(const FreeFactors& factors) {
  return static_cast<double>(factors.dense_steps()) >
         tuning::kMostlyDense * static_cast<double>(factors.pivots.rank);
}

class FreeElimination {
 public:
  // `a` and the meter outlive it.
  static std::unique_ptr<FreeElimination> of(const SparseMatrix& a, Meter& meter,
                                             const Steering& steering);
  virtual ~FreeElimination() = default;

  // Goes on until it ends, or looks set to pass `limit` on the meter. It gives the factors once.
  virtual std::optional<FreeFactors> advance(double limit) = 0;
};

inline std::optional<FreeFactors> free_factors(const SparseMatrix& a, Meter& meter,
                                               const Steering& steering, double limit = INFINITY) {
  return FreeElimination::of(a, meter, steering)->advance(limit);
}

}  // namespace rpm
