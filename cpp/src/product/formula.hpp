// How to multiply in GF(p^k) with few products in GF(p).
#pragma once

#include <cstdint>
#include <vector>

#include "storage/residue_polynomial.hpp"

namespace rpm {

// Product t is f_t(a) f_t(b), for a linear form f_t of the coefficients, and each coefficient of
// a * b is a combination of the products. Since nothing is commuted, a and b may be matrices.
struct Formula {
  static constexpr Index kMaxDegree = 32;

  // p is below 256, and the modulus is monic and irreducible. The result is checked on every pair
  // of powers of x.
  Formula(std::uint64_t p, const Coefficients& modulus);
  // What `count` will be, for any modulus.
  static Index count_for(std::uint64_t p, Index degree);

  Index degree;
  Index count;
  std::vector<std::uint8_t> forms;  // count x degree
  std::vector<std::uint8_t> sums;   // degree x count
};

}  // namespace rpm
