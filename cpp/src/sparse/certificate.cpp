#include "sparse/certificate.hpp"

#include "sparse/rearrange.hpp"
#include "sparse/structure.hpp"
#include "sparse/systems.hpp"

namespace rpm {

SpanCertificate::SpanCertificate(const SparseMatrix& a, const Pivots& minor, bool first_rows,
                                 Meter& meter, double budget)
    : meter_(meter) {
  std::vector<Index> basis = minor.rows;
  std::vector<Index> doubts = rows_in_doubt(a, basis, first_rows, meter, meter.spent() + budget);
  if (doubts.empty()) {
    return;
  }
  const SparseMatrix transpose = transposed(a, meter);
  const SparseMatrix* lines = &transpose;
  if (!first_rows) {
    std::vector<Index> columns =
        rows_in_doubt(transpose, minor.cols, false, meter, meter.spent() + budget);
    if (columns.size() < doubts.size()) {
      doubts = std::move(columns);
      basis = minor.cols;
      lines = &a;
    }
  }
  for (const Index i : doubts) {
    const auto end = first_rows ? std::lower_bound(basis.begin(), basis.end(), i) : basis.end();
    allowed_.push_back(end - basis.begin());
  }
  basis.resize(allowed_.empty() ? 0 : allowed_.back());
  const std::vector<Index> all = identity_order(lines->rows());
  basis_ = taken(*lines, all, basis, Part::kAll, meter);
  sides_ = taken(*lines, all, doubts, Part::kAll, meter);
}

Turn SpanCertificate::advance(double budget, const Steering& steering) const {
  if (is_complete()) {
    return Turn::kWon;
  }
  const auto [status, x] =
      solve_columns(basis_, sides_, true, meter_, steering, meter_.spent() + budget);
  if (status != Attempt::kSolved) {
    return status == Attempt::kGaveUp ? Turn::kUnfinished : Turn::kLost;
  }
  for (Index i = 0; i < x.rows(); ++i) {  // `allowed_` never decreases
    if (x.starts[i] < x.starts[i + 1] && i >= allowed_[x.columns[x.starts[i]]]) {
      return Turn::kLost;
    }
  }
  return Turn::kWon;
}

}  // namespace rpm
