#include "fields/planes/overlaid_planes.hpp"

#include <cstring>

#include "fields/bytes/moves.hpp"

namespace rpm {
namespace {

// The first rows overlap their own planes, and go through a copy.
constexpr Index kCopiedRows = 4;

Index stride_of(const PlaneField& field, Window matrix) {
  return field.planes() * row_stride(1, matrix.cols);
}

}  // namespace

bool OverlaidPlanes::fit(const PlaneField& field, Window matrix) {
  return 4 * stride_of(field, matrix) <= 3 * matrix.stride;
}

OverlaidPlanes::OverlaidPlanes(const PlaneField& field, Window matrix)
    : Window{matrix.data, stride_of(field, matrix), 0, matrix.rows, matrix.cols},
      field_(field),
      matrix_(matrix) {}

OverlaidPlanes::~OverlaidPlanes() {
  if (!is_merged_) {
    std::memset(data, 0, rows * stride);
  }
}

// The first row of the matrix that lies beyond the planes of the rows before `end`. By fit(), it
// comes before `end` if that exceeds kCopiedRows.
Index OverlaidPlanes::first_clear_of(Index end) const {
  return (end * stride + matrix_.stride - 1) / matrix_.stride;
}

void OverlaidPlanes::split(Index end) const {
  if (end <= kCopiedRows) {
    field_.copy(row_range(0, end), InPlanes(field_, matrix_.row_range(0, end)));
    return;
  }
  const Index first = first_clear_of(end);
  split(first);
  field_.split(row_range(first, end - first), matrix_.row_range(first, end - first));
}

void OverlaidPlanes::merge(Index entry_bytes) {
  Index end = rows;
  for (Index first = 0; end > kCopiedRows; end = first) {
    first = first_clear_of(end);
    field_.merge(row_range(first, end - first), matrix_.row_range(first, end - first));
  }
  const ScratchWindow copy(field_, end, cols);
  field_.copy(copy, row_range(0, end));
  field_.merge(copy, matrix_.row_range(0, end));
  const Index used = cols * entry_bytes;
  clear_bytes({data, matrix_.stride, used, rows, matrix_.stride - used}, 1);
  is_merged_ = true;
}

}  // namespace rpm
