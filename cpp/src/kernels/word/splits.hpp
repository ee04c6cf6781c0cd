// The ways to compute a product of residues from products of small integers.
//
// A residue is written in limbs of s bits, and seen as a polynomial in 2^s. Product t multiplies
// the combination kA[t] of the limbs of a with the combination kB[t] of those of b. Coefficient d
// of the polynomial a * b is then the combination kCoefficients[d] of the products, over kDivisor.
// All of this is linear, so the products are summed along the depth first and combined once.
#pragma once

#include <array>

namespace rpm {

template <int kRows, int kCols>
using Table = std::array<std::array<int, kCols>, kRows>;

struct Whole {
  static constexpr const char* kName = "whole";
  static constexpr Table<1, 1> kA{{{1}}};
  static constexpr auto kB = kA;
  static constexpr auto kCoefficients = kA;
  static constexpr int kDivisor = 1;
};

// Only a is split.
struct Halves {
  static constexpr const char* kName = "halves";
  static constexpr Table<2, 2> kA{{{1, 0}, {0, 1}}};
  static constexpr Table<1, 1> kB{{{1}}};  // one row serves every product
  static constexpr auto kCoefficients = kA;
  static constexpr int kDivisor = 1;
};

struct Karatsuba2 {
  static constexpr const char* kName = "karatsuba2";
  static constexpr Table<3, 2> kA{{{1, 0}, {0, 1}, {1, 1}}};
  static constexpr auto kB = kA;
  static constexpr Table<3, 3> kCoefficients{{{1, 0, 0}, {-1, -1, 1}, {0, 1, 0}}};
  static constexpr int kDivisor = 1;
};

struct Karatsuba3 {
  static constexpr const char* kName = "karatsuba3";
  static constexpr Table<6, 3> kA{
      {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}};
  static constexpr auto kB = kA;
  static constexpr Table<5, 6> kCoefficients{{{1, 0, 0, 0, 0, 0},
                                              {-1, -1, 0, 1, 0, 0},
                                              {-1, 1, -1, 0, 1, 0},
                                              {0, -1, -1, 0, 0, 1},
                                              {0, 0, 1, 0, 0, 0}}};
  static constexpr int kDivisor = 1;
};

// Evaluation at 0, 1, -1, 2 and infinity: one product fewer, on operands two bits wider.
struct Toom3 {
  static constexpr const char* kName = "toom3";
  static constexpr Table<5, 3> kA{{{1, 0, 0}, {1, 1, 1}, {1, -1, 1}, {1, 2, 4}, {0, 0, 1}}};
  static constexpr auto kB = kA;
  static constexpr Table<5, 5> kCoefficients{{{6, 0, 0, 0, 0},
                                              {-3, 6, -2, -1, 12},
                                              {-6, 3, 3, 0, -6},
                                              {3, -3, -1, 1, -12},
                                              {0, 0, 0, 0, 6}}};
  static constexpr int kDivisor = 6;
};

// Not a polynomial: three products are taken modulo small primes, and the fourth is rounded.
// kernels/word/remainders.hpp joins them.
struct ThreeModuli {
  static constexpr const char* kName = "moduli";
  static constexpr std::array<int, 3> kModuli{8388593, 8388587, 8388581};
  static constexpr int kLimbBits = 28;
  // Modulo each prime, kB has 1 and 2^28, and kA those over the product of the other two primes.
  static constexpr Table<4, 2> kA{
      {{-1980640, -2796191}, {-3029212, 2796177}, {-3378734, 12}, {1, 1 << kLimbBits}}};
  static constexpr Table<4, 2> kB{{{1, 480}, {1, 672}, {1, 864}, {1, 1 << kLimbBits}}};
};

}  // namespace rpm
