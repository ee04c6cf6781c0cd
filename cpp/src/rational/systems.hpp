// Linear systems over the integers.
//
// A system is A x = b, where A is m x n with m >= n and an invertible top square. The right-hand
// sides are the rows of a matrix `sides`, and so are the solutions.
#pragma once

#include <array>

#include "rational/numbers/integer_matrix.hpp"

namespace rpm {

// Solution t is row t of `numerators` over denominators[t], not in lowest terms.
struct Solutions {
  Solutions(Index count, Index unknowns) : numerators(count, unknowns), denominators(1, count) {}

  IntegerMatrix numerators;
  IntegerMatrix denominators;  // one row
};

struct SystemSize {
  Index rows, unknowns, sides;
  double entry_bits;  // of A
  double side_bits;
  double minor_bits;  // a bound on the numerators and the denominator of a solution

  // From the lengths of the entries alone.
  static SystemSize of(const IntegerMatrix& a, const IntegerMatrix& sides);
  // That of the cheapest method.
  [[nodiscard]] double cost() const;
};

struct Systems {
  const IntegerMatrix& a;
  const IntegerMatrix& sides;
  SystemSize size = SystemSize::of(a, sides);
};

struct SolveMethod {
  const char* name;
  double (*cost)(const SystemSize& size);
  // Returns false if some system has no solution. A singular square is a std::invalid_argument.
  bool (*run)(Solutions& x, const Systems& systems, Meter& meter);
};

extern const SolveMethod kSolveOnLimbs;     // bareiss/on_limbs.cpp
extern const SolveMethod kSolveOnIntegers;  // bareiss/on_integers.cpp
extern const SolveMethod kSolveByLifting;   // lifting/solve.cpp
inline constexpr std::array kSolveMethods = {&kSolveOnLimbs, &kSolveOnIntegers, &kSolveByLifting};

// By that method, or by the cheapest if it is null.
bool solve_systems(Solutions& x, const Systems& systems, Meter& meter,
                   const SolveMethod* method = nullptr);
// The same for rational_solve().
bool rational_solve(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b,
                    const SolveMethod* method);

[[noreturn]] void refuse_singular();

}  // namespace rpm
