// Proofs that the rows of a minor of a sparse matrix over the rationals span all its rows.
#pragma once

#include "images/turns.hpp"
#include "rational/integers.hpp"
#include "rpm/sparse.hpp"
#include "sparse/steering.hpp"

namespace rpm {

// Most rows are settled by the positions of the entries, and each of the others by a linear system.
class SpanCertificate {
 public:
  // `minor` is invertible, and its lines are increasing. If `first_rows`, each other row must be a
  // combination of its earlier ones. If not, the columns may be taken in place of the rows. The
  // search of the positions stops after `budget`.
  SpanCertificate(const SparseMatrix& a, const Pivots& minor, bool first_rows, Meter& meter,
                  double budget);

  [[nodiscard]] bool is_complete() const { return sides_.cols == 0; }
  // It starts again each time.
  [[nodiscard]] Turn advance(double budget, const Steering& steering) const;

 private:
  Meter& meter_;
  std::vector<Index> allowed_;  // how many lines of the minor each line in doubt may use
  SparseMatrix basis_;          // the lines of the minor, as columns
  SparseMatrix sides_;          // and those in doubt
};

}  // namespace rpm
