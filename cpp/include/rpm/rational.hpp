// Elimination and linear systems over the rationals. Results are proved, unless a call is told that
// they need not be.
#pragma once

#include <gmp.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>

#include <array>
#include <vector>

#include "rpm/operations.hpp"
#include "rpm/pluq.hpp"

namespace rpm {

// The pivots that pluq() would choose with these options if it computed in Q.
Pivots rational_pivots(const fmpq_mat_t a, const Options& options = {});

// Without a proof, pivots are wrong with probability under 2^-64, whatever the matrix. The random
// choices come from the system's source of entropy.
enum class Proof { kRequired, kOptional };

struct Finding {
  Pivots pivots;
  bool proved = true;  // a proof is given where it is the cheaper way, even if it is optional
};

Finding rational_pivots(const fmpq_mat_t a, const Options& options, Proof proof);

// The determinant of a square matrix.
void rational_determinant(fmpq_t determinant, const fmpq_mat_t a);

// Solves a * x = b, where `a` has at least as many rows as columns and its top square is
// invertible. Returns false, and leaves `x` as it is, if the other rows contradict the solution. A
// singular square, or shapes that do not fit, are a std::invalid_argument.
bool rational_solve(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b);

// The operations of rpm/operations.hpp. The matrix that is written has the right shape already, and
// is not an operand.
void take(fmpq_mat_t to, const fmpq_mat_t a, const std::vector<Index>& rows,
          const std::vector<Index>& cols, Part part = Part::kAll);
void transpose(fmpq_mat_t to, const fmpq_mat_t a);
void submul(fmpq_mat_t c, const fmpq_mat_t a, const fmpq_mat_t b);
// b <- t^-1 * b, where `t` is square, lower or upper triangular, and has no zero on its diagonal.
void substitute(fmpq_mat_t b, const fmpq_mat_t t, bool is_lower);

// The packed factors, as pluq() leaves them, for pivots that rational_pivots() gave for `a`. `lu`
// has the shape of `a`, and may be `a`. If the call throws, it has not changed.
void rational_factors(fmpq_mat_t lu, const fmpq_mat_t a, const Pivots& pivots);

// FLINT and GMP abort when an allocation fails. Numbers are announced here before they are made,
// and the memory for them is checked a batch at a time.
class NumberAllowance {
 public:
  // Throws OutOfMemory unless a number of that many limbs can be computed and kept.
  void take(Index limbs) {
    left_ -= limbs + kOverhead;
    if (left_ < 0) {
      refill(limbs);
    }
  }

 private:
  static constexpr Index kOverhead = 8;
  void refill(Index limbs);

  Index left_ = 0;
  bool is_new_ = true;
};

// Copies numbers between GMP's form and FLINT's, with their memory checked.
class NumberBridge {
 public:
  // The fraction is in lowest terms. A null denominator is 1.
  void set(fmpq* to, mpz_srcptr numerator, mpz_srcptr denominator);
  // A read-only view, valid until the next call. It may be handed to any copy of GMP.
  mpq_srcptr view(const fmpq* x);

 private:
  NumberAllowance allowance_;
  mpq_t view_{};
  std::array<mp_limb_t, 2> view_limbs_{};
};

// Owns an fmpq_mat_t, which starts as zero. Throws OutOfMemory where FLINT would abort.
class RationalMatrix {
 public:
  RationalMatrix(Index rows, Index cols);
  ~RationalMatrix();
  RationalMatrix(const RationalMatrix&) = delete;
  RationalMatrix& operator=(const RationalMatrix&) = delete;

  [[nodiscard]] fmpq_mat_struct* get() { return value_; }
  [[nodiscard]] const fmpq_mat_struct* get() const { return value_; }
  [[nodiscard]] fmpq* at(Index i, Index j) const { return fmpq_mat_entry(value_, i, j); }
  // As in NumberBridge.
  void set(Index i, Index j, mpz_srcptr numerator, mpz_srcptr denominator) {
    bridge_.set(at(i, j), numerator, denominator);
  }
  mpq_srcptr view(Index i, Index j) { return bridge_.view(at(i, j)); }

 private:
  fmpq_mat_t value_;
  NumberBridge bridge_;
};

}  // namespace rpm
