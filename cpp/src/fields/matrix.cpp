#include "rpm/matrix.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "fields/field.hpp"

namespace rpm {

Index entry_bits(const Field& field) { return field.entry_bits(); }

const Field& field_of(const Matrix& a) {
  if (a.field() == nullptr) {
    throw std::invalid_argument("the matrix has no field: it is default-constructed or moved from");
  }
  return *a.field();
}

Matrix::Matrix(FieldPtr field, Index rows, Index cols)
    : field_(std::move(field)), rows_(rows), cols_(cols) {
  if (field_ == nullptr || rows < 0 || cols < 0) {
    throw std::invalid_argument("a matrix needs a field, and sizes that are not negative");
  }
  constexpr double kLongestRow = 0x1p60;  // in bits; beyond it the stride would overflow
  const double row_bits = static_cast<double>(cols) * static_cast<double>(field_->entry_bits());
  if (row_bits > kLongestRow) {
    throw OutOfMemory(row_bits / 8 * static_cast<double>(std::max<Index>(rows, 1)));
  }
  stride_ = row_stride(field_->entry_bits(), cols);
  data_ = allocate(static_cast<double>(rows) * static_cast<double>(stride_));
}

}  // namespace rpm
