// Integer matrices, and the accounting of work on them.
//
// Only the calling thread makes or changes an fmpz: FLINT keeps a pool of them for each thread.
#pragma once

#include <cmath>
#include <vector>

#include "rpm/rational.hpp"
#include "runtime/session.hpp"
#include "tuning/rational.hpp"

namespace rpm {

inline Index limbs_of(const fmpz* x) {
  return COEFF_IS_MPZ(*x) ? static_cast<Index>(fmpz_size(x)) : 1;
}

inline Index limbs_of(const fmpq* x) {
  return limbs_of(fmpq_numref(x)) + limbs_of(fmpq_denref(x)) - 1;
}

// Nanoseconds for a product of two numbers of that size.
inline double product_cost(Index limbs) {
  const auto size = static_cast<double>(limbs);
  if (limbs <= 16) {
    return limbs <= 1 ? 5 : 25 + size * size / 4;
  }
  return std::pow(size, 1.6);
}

// The accountant of work on big numbers. It is told of each operation before it is done, so that it
// can check that the result will fit in memory, poll for an interruption, and add up the cost.
class Meter {
 public:
  void spend(double cost, Index limbs) {
    allowance_.take(limbs);
    spent_ += cost;
    checkpoint(cost);
  }
  // That many products of numbers of that size.
  void multiply(double products, Index limbs) { spend(products * product_cost(limbs), 2 * limbs); }
  // An operation that goes once over a number of that size.
  void pass(Index limbs) { spend(10 + static_cast<double>(limbs), limbs); }

  [[nodiscard]] double spent() const { return spent_; }

 private:
  NumberAllowance allowance_;
  double spent_ = 0;
};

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

// 0, 1, ..., count - 1.
std::vector<Index> identity_order(Index count);

// Divides `count` numbers that are `step` apart.
void divide_exactly(fmpz* x, Index count, Index step, const fmpz* divisor, Meter& meter);
// Divides them by their gcd, and gives it; 1 if they are all zero.
void remove_content(fmpz* content, fmpz* x, Index count, Index step, Meter& meter);

// entry <- operation(entry, scale), for a product or a quotient by a scale that is not long.
template <class Operation, class Scale>
void rescale(Operation operation, fmpq* entry, const Scale* scale, Meter& meter) {
  meter.multiply(tuning::kGcdProducts, limbs_of(scale));
  meter.pass(limbs_of(entry));
  operation(entry, entry, scale);
}

// Exchanges the entries of two matrices of one shape. It cannot fail or be interrupted.
void move_entries(fmpq_mat_t to, RationalMatrix& from);

// A rational matrix written as row_scales[i] * integers(i, j) * col_scales[j]. Denominators are
// cleared row by row, and common factors are taken out of each row and column. No pivot changes.
struct ScaledMatrix {
  // Which common factors are taken out.
  enum class Contents { kNone, kOfRows, kOfRowsAndColumns };
  ScaledMatrix(const fmpq_mat_t a, Meter& meter, Contents contents = Contents::kOfRowsAndColumns);
  // Whether every scale is 1.
  [[nodiscard]] bool is_unscaled() const;

  IntegerMatrix integers;
  RationalMatrix row_scales;  // one row
  IntegerMatrix col_scales;   // one row
};

}  // namespace rpm
