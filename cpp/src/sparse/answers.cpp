#include "sparse/answers.hpp"

#include <stdexcept>

#include "sparse/basis.hpp"
#include "sparse/cleared.hpp"
#include "sparse/determinant.hpp"
#include "sparse/pivots.hpp"
#include "sparse/rearrange.hpp"
#include "sparse/systems.hpp"

namespace rpm {

Finding sparse_minor(const SparseMatrix& a, Profile profile, Proof proof,
                     const Steering& steering) {
  const Session session;
  check(a);
  Meter meter;
  const bool by_columns = profile == Profile::kColumns;
  const bool first_rows = profile != Profile::kNone;
  const SparseMatrix transpose = by_columns ? transposed(a, meter) : SparseMatrix();
  const SparseMatrix& lines = by_columns ? transpose : a;
  Finding finding = a.field != nullptr ? Finding{*sparse_basis(lines, first_rows, meter, steering)}
                    : is_nearly_dense(a)
                        ? sparse_pivots(lines, proof)
                        : *prove_basis(lines, first_rows, {proof}, steering).finding;
  std::sort(finding.pivots.cols.begin(), finding.pivots.cols.end());
  if (by_columns) {
    finding.pivots.rows.swap(finding.pivots.cols);
  }
  return finding;
}

Finding sparse_minor(const SparseMatrix& a, Profile profile, Proof proof) {
  return sparse_minor(a, profile, proof, {});
}

SparseMatrix sparse_determinant(const SparseMatrix& a) {
  const Session session;
  check(a);
  if (a.rows() != a.cols) {
    throw std::invalid_argument("the matrix must be square");
  }
  return determinant_of(a, {});
}

SparseSolution sparse_solve(const SparseMatrix& a, const SparseMatrix& b, Proof proof,
                            const Steering& steering) {
  const Session session;
  check(a);
  check(b);
  if (a.field != b.field || a.rows() != b.rows()) {
    throw std::invalid_argument("the two sides must share one field object, and their rows");
  }
  Meter meter;
  SparseSolution result;
  Attempt attempt{Attempt::kDependent};
  if (a.rows() == a.cols) {  // most are invertible
    result.columns = identity_order(a.cols);
    attempt = solve_columns(a, b, false, meter, steering);
  }
  if (attempt.status == Attempt::kDependent) {
    result.columns = sparse_minor(a, Profile::kColumns, proof, steering).pivots.cols;
    attempt = solve_columns(taken(a, identity_order(a.rows()), result.columns, Part::kAll, meter),
                            b, true, meter, steering);
  }
  if (attempt.status == Attempt::kSolved) {
    result.x = std::move(attempt.x);
  }
  return result;
}

SparseSolution sparse_solve(const SparseMatrix& a, const SparseMatrix& b, Proof proof) {
  return sparse_solve(a, b, proof, {});
}

}  // namespace rpm
