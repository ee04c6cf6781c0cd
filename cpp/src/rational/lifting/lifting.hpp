// Dixon's p-adic lifting, with no big numbers inside its loop.
//
// The system is A x = b, where A is m x n and its top square is invertible modulo p. Each step
// finds one more digit of x from the residual r, which starts as b:
//
//   digit = (top square)^-1 * r modulo p,      r <- (r - A * digit) / p.
//
// A, b and r are all held in base p. So A * digit is one exact product of small integers, whatever
// the size of the entries, and the division by p is a shift. The rows below the square take part in
// the residual only: if p fails to divide one of them, the system has no solution.
#pragma once

#include <vector>

#include "rational/lifting/digits.hpp"

namespace rpm {

// A matrix of digits, cut into the panels of DigitKernel. A panel of zeros takes no memory.
class DigitMatrix {
 public:
  DigitMatrix(Index rows, Index cols);

  void set(Index i, Index j, Digit digit, Meter& meter);
  // c -= a * this, for `count` contiguous rows of a. The rows of c must have room for whole panels.
  void submul(std::int64_t* c, Index c_stride, const double* a, Index count) const;

 private:
  Index rows_;
  std::vector<std::vector<float>> panels_;
};

// What all right-hand sides share. They are rows, so both matrices are transposed.
class LiftingSystem {
 public:
  // `image` is the elimination of the top square of `a` modulo an auxiliary prime, of full rank.
  LiftingSystem(const IntegerMatrix& a, const ModularElimination& image, Meter& meter);

 private:
  friend class Lifting;

  Modulus modulus_;
  Radix radix_;
  Index m_;
  Index n_;
  Index length_;               // of the longest entry of A, in digits
  DigitMatrix minus_inverse_;  // of the top square, modulo p
  DigitMatrix digits_;         // entry (j, u * m + i) is digit u of A[i, j]
};

// The solutions for some right-hand sides, to a precision that grows.
class Lifting {
 public:
  // The right-hand sides are `scale` times `count` rows of `sides`, from row `first` on. One of the
  // two factors has at most kLongestFactor digits.
  Lifting(LiftingSystem& system, const IntegerMatrix& sides, Index first, Index count,
          const fmpz* scale, Meter& meter);

  static constexpr Index kLongestFactor = 1024;

  // Finds the next digit of every unknown. Returns false if some system has no solution.
  bool step();
  [[nodiscard]] Index steps() const { return steps_; }
  // Unknown j of right-hand side t, modulo p^steps, between minus and plus half of that.
  void get(fmpz* to, Index t, Index j, Meter& meter);

 private:
  void add_next_digits_of_sides();
  void find_digits();
  bool divide_by_p();
  void carry();
  [[nodiscard]] std::int64_t* residual(Index t) { return &residuals_[t * stride_ + offset_]; }

  LiftingSystem& system_;
  Index count_;
  std::vector<Digit> scale_;
  Index side_length_;
  std::vector<Digit> sides_;  // by digit, right-hand side and row
  // For each right-hand side, digit u of row i is at u * m + i from `offset_` on. These digits are
  // sums, far larger than p. The offset moves on at each step, and now and then back to the start.
  Index width_;
  Index stride_;
  Index offset_ = 0;
  std::vector<std::int64_t> residuals_;
  Index uncarried_terms_ = 0;
  std::vector<Digit> solution_;     // by step, right-hand side and unknown
  std::vector<double> digits_;      // the last step's
  std::vector<std::int64_t> sums_;  // the same, before they are reduced
  Index steps_ = 0;
};

}  // namespace rpm
