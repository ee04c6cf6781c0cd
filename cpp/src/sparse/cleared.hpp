// A sparse matrix over the rationals, with each row cleared of its denominators.
#pragma once

#include "images/random_primes.hpp"
#include "rational/integers.hpp"
#include "rpm/sparse.hpp"

namespace rpm {

struct ClearedMatrix {
  // `a` outlives it.
  ClearedMatrix(const SparseMatrix& a, Meter& meter);

  // Modulo an odd prime below 2^63.
  [[nodiscard]] SparseMatrix image(Prime p, Meter& meter) const;
  // 2 to this power exceeds every minor on at most that many rows.
  [[nodiscard]] double minor_bits(Index size) const;

  const SparseMatrix& given;
  IntegerMatrix integers;  // one row, with each entry of `given`
  IntegerMatrix scales;    // one row, with the multiplier of each of its rows
};

// Whether the dense engine should have a matrix over the rationals from the start.
bool is_nearly_dense(const SparseMatrix& a);

}  // namespace rpm
