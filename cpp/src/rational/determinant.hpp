// The determinant of an integer matrix.
#pragma once

#include <array>

#include "rational/modular/eliminations.hpp"

namespace rpm {

// A square matrix, and what the methods share.
struct Square {
  explicit Square(const IntegerMatrix& matrix);

  const IntegerMatrix& a;
  const double entry_bits;
  const double bits;  // of Hadamard's bound
  const Options options;
  ModularEliminations eliminations{a, options};
};

struct DeterminantMethod {
  const char* name;
  double (*cost)(const Square& square);
  void (*run)(fmpz* determinant, Square& square, Meter& meter);
};

extern const DeterminantMethod kDeterminantOnLimbs;     // bareiss/on_limbs.cpp
extern const DeterminantMethod kDeterminantOnIntegers;  // bareiss/on_integers.cpp
extern const DeterminantMethod kDeterminantByPrimes;    // modular/determinant.cpp
extern const DeterminantMethod kDeterminantByDivisor;   // lifting/divisor.cpp
inline constexpr std::array kDeterminantMethods = {&kDeterminantOnLimbs, &kDeterminantOnIntegers,
                                                   &kDeterminantByPrimes, &kDeterminantByDivisor};

// By that method, or by the cheapest if it is null.
void rational_determinant(fmpq_t determinant, const fmpq_mat_t a, const DeterminantMethod* method);

// The determinant from its residues, given a divisor of it that is not zero. The primes that the
// square has given out before are not used.
void determinant_from_divisor(fmpz* determinant, const fmpz* divisor, Square& square, Meter& meter);

}  // namespace rpm
