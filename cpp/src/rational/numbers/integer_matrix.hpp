// Integers, and matrices of them.
//
// Only the calling thread makes or changes an fmpz: FLINT keeps a pool of them for each thread.
#pragma once

#include <vector>

#include "rational/numbers/meter.hpp"
#include "rational/numbers/orders.hpp"

namespace rpm {

class Integer {
 public:
  explicit Integer(slong value = 0) { fmpz_init_set_si(&value_, value); }
  ~Integer() { fmpz_clear(&value_); }
  Integer(const Integer&) = delete;
  Integer& operator=(const Integer&) = delete;

  operator fmpz*() { return &value_; }
  operator const fmpz*() const { return &value_; }

 private:
  fmpz value_ = 0;
};

class IntegerMatrix {
 public:
  // The zero matrix.
  IntegerMatrix(Index rows, Index cols);
  // The submatrix of `a`, or of its transpose, on those rows and columns.
  IntegerMatrix(const IntegerMatrix& a, const std::vector<Index>& rows,
                const std::vector<Index>& cols, Meter& meter, bool transposed = false);
  // `a` with its rows and columns in the order of the pivots.
  IntegerMatrix(const IntegerMatrix& a, const Pivots& order, Meter& meter)
      : IntegerMatrix(a, order.rows, order.cols, meter) {}
  ~IntegerMatrix();
  IntegerMatrix(const IntegerMatrix&) = delete;
  IntegerMatrix& operator=(const IntegerMatrix&) = delete;

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return cols_; }
  [[nodiscard]] fmpz* at(Index i, Index j) { return entries_.data() + i * cols_ + j; }
  [[nodiscard]] const fmpz* at(Index i, Index j) const { return entries_.data() + i * cols_ + j; }
  // The length in bits of the longest entry, in `count` rows or in all.
  [[nodiscard]] Index bits(Index first, Index count) const;
  [[nodiscard]] Index bits() const { return bits(0, rows_); }

 private:
  Index rows_;
  Index cols_;
  std::vector<fmpz> entries_;
};

// Divides `count` numbers that are `step` apart.
void divide_exactly(fmpz* x, Index count, Index step, const fmpz* divisor, Meter& meter);
// Divides them by their gcd, and gives it; 1 if they are all zero.
void remove_content(fmpz* content, fmpz* x, Index count, Index step, Meter& meter);

// Exchanges the entries of two matrices of one shape. It cannot fail or be interrupted.
void move_entries(fmpq_mat_t to, RationalMatrix& from);

}  // namespace rpm
