// A window into a matrix.
#pragma once

#include "rpm/matrix.hpp"

namespace rpm {

// A view of a rectangular submatrix. It owns no memory and does not know its ring, so `col` counts
// entries rather than bytes: the ring that works on the window knows their size.
struct Window {
  unsigned char* data = nullptr;  // the start of the matrix row that holds the window's first row
  Index stride = 0;               // bytes from one row to the next
  Index col = 0;                  // the window's first column within that row
  Index rows = 0;
  Index cols = 0;

  [[nodiscard]] bool empty() const { return rows == 0 || cols == 0; }
  [[nodiscard]] Window sub(Index i, Index j, Index height, Index width) const {
    return {data + i * stride, stride, col + j, height, width};
  }
  [[nodiscard]] Window row_range(Index i, Index height) const { return sub(i, 0, height, cols); }
  [[nodiscard]] Window col_range(Index j, Index width) const { return sub(0, j, rows, width); }
  [[nodiscard]] Window row(Index i) const { return row_range(i, 1); }
  [[nodiscard]] Window column(Index j) const { return col_range(j, 1); }
  [[nodiscard]] Window entry(Index i, Index j) const { return sub(i, j, 1, 1); }
  // What lies below and right of (i, j), inclusive.
  [[nodiscard]] Window from(Index i, Index j) const { return sub(i, j, rows - i, cols - j); }
  // The same memory with each entry seen as `parts` entries of a smaller field.
  [[nodiscard]] Window split(Index parts) const {
    return {data, stride, col * parts, rows, cols * parts};
  }
  // The window's row i, for a ring whose entries are one T each.
  template <class T>
  [[nodiscard]] T* at(Index i) const {
    return reinterpret_cast<T*>(data + i * stride) + col;
  }
};

inline Window whole(const Matrix& a) {
  return {const_cast<unsigned char*>(a.row(0)), a.stride(), 0, a.rows(), a.cols()};
}

}  // namespace rpm
