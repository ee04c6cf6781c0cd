#include "sparse/dense.hpp"

#include <stdexcept>

#include "sparse/scalars.hpp"

namespace rpm {
namespace {

double dense_bytes(const FieldPtr& field, Index rows, Index cols) {
  const double bits =
      field == nullptr ? 8 * sizeof(fmpq) : static_cast<double>(field->entry_bits());
  return static_cast<double>(rows) * (static_cast<double>(cols) * bits / 8 + 16);
}

}  // namespace

double dense_cost(const FieldPtr& field, Index rows, Index cols) {
  const auto longer = static_cast<double>(std::max(rows, cols));
  const auto shorter = static_cast<double>(std::min(rows, cols));
  const double term =
      field == nullptr ? tuning::kDenseRationalFactor * tuning::kImageTermCost : field->term_cost();
  return shorter * shorter * (longer / 2 - shorter / 6) * term + tuning::kDenseRowCost * longer +
         tuning::kDenseByteCost * dense_bytes(field, rows, cols);
}

bool dense_fits(const FieldPtr& field, Index rows, Index cols) {
  return fits_in_memory(tuning::kDenseRoom * dense_bytes(field, rows, cols));
}

Matrix to_dense(const SparseMatrix& a) {
  const Session session;
  check(a);
  Matrix result(a.field, a.rows(), a.cols);
  const Index bits = a.field->entry_bits();
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      put_entry(whole(result), i, a.columns[k], a, k, bits);
    }
    checkpoint(tuning::kSparsePassCost * static_cast<double>(a.starts[i + 1] - a.starts[i] + 1));
  }
  return result;
}

void to_dense(fmpq_mat_t to, const SparseMatrix& a) {
  const Session session;
  check(a);
  if (a.field != nullptr || fmpq_mat_nrows(to) != a.rows() || fmpq_mat_ncols(to) != a.cols) {
    throw std::invalid_argument("the sparse matrix must be rational, and of the same shape");
  }
  Meter meter;
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      meter.pass(limbs_of(a.fractions[k].get()));
      fmpq_set(fmpq_mat_entry(to, i, a.columns[k]), a.fractions[k].get());
    }
  }
}

SparseMatrix to_sparse(const Matrix& a) {
  const Field& field = field_of(a);
  const Session session;
  SparseMatrix result(a.field(), a.cols());
  const Index bytes = field.entry_bits() / 8;
  for (Index i = 0; i < a.rows(); ++i) {
    const Window row = whole(a).row(i);
    for (Index j = 0; (j += field.first_nonzero(row.from(0, j))) < a.cols(); ++j) {
      result.columns.push_back(j);
      if (bytes > 0) {
        result.words.resize(result.words.size() + result.entry_words());
        std::memcpy(&result.words[result.words.size() - result.entry_words()], a.row(i) + j * bytes,
                    bytes);
      }
    }
    result.end_row();
    checkpoint(tuning::kSparsePassCost * static_cast<double>(a.cols() + 1));
  }
  return result;
}

SparseMatrix to_sparse(const fmpq_mat_t a) {
  const Session session;
  Meter meter;
  SparseMatrix result(nullptr, fmpq_mat_ncols(a));
  for (Index i = 0; i < fmpq_mat_nrows(a); ++i) {
    for (Index j = 0; j < result.cols; ++j) {
      if (const fmpq* const x = fmpq_mat_entry(a, i, j); x->num != 0) {
        meter.pass(limbs_of(x));
        result.columns.push_back(j);
        fmpq_set(result.fractions.emplace_back().get(), x);
      }
    }
    result.end_row();
    checkpoint(static_cast<double>(result.cols + 1));
  }
  return result;
}

}  // namespace rpm
